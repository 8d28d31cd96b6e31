"""Least life-cycle cost on the duration graph: the heat pump's size, alone or together with added insulation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sundeck.analysis.checks import positive, within
from sundeck.analysis.economics import Equipment, Fuel, System, Terms, Use, life_cycle_cost
from sundeck.analysis.economics.sizing import least
from sundeck.analysis.methods.duration import Building, Graph, Plant, duration_graph
from sundeck.engine import ParameterError


@dataclass(frozen=True)
class SizedCost:
    """Equipment whose cost is `fixed.cost` plus `per_unit` for each W, or for each m of insulation."""

    fixed: Equipment
    per_unit: float = 0.0

    def at(self, size: float) -> Equipment:
        return replace(self.fixed, cost=self.fixed.cost + self.per_unit * size)


@dataclass(frozen=True)
class BivalentCosts:
    terms: Terms
    electricity: Fuel
    fuel: Fuel
    design_difference: float  # K between the rooms and the coldest night, when the boiler heats alone
    boiler: Sequence[SizedCost]
    heat_pump: Sequence[SizedCost]
    exhaust_heat_pump: Sequence[SizedCost] = ()

    def __post_init__(self) -> None:
        within(self, "design_difference")


@dataclass(frozen=True)
class Insulation:
    """A part of the envelope that can take more insulation."""

    area: float  # m²
    u_value: float  # W/(m² K) as it is
    conductivity: float  # W/(m K) of what is added
    cost: SizedCost
    thickest: float = 1.0  # m

    def __post_init__(self) -> None:
        positive(self, "area", "u_value", "conductivity", "thickest")

    def added_to(self, building: Building, thickness: float) -> Building:
        if self.area * self.u_value > building.ua:
            raise ParameterError("area", f"this part alone would lose more than the building's {building.ua:g} W/K")
        u_value = 1 / (1 / self.u_value + thickness / self.conductivity)
        return replace(building, ua=building.ua - self.area * (self.u_value - u_value))


@dataclass(frozen=True)
class Sizing:
    """The sizes at which one more unit no longer pays. Fixed costs may still outweigh them: see the warnings."""

    heat_pump: float  # W; 0 for none
    thickness: float  # m
    life_cycle_cost: float
    savings: float  # over the boiler alone, in the building as it is
    warnings: tuple[str, ...] = ()


def bivalent_cost(building: Building, plant: Plant, costs: BivalentCosts, extra: Sequence[Equipment] = ()) -> float:
    """The life-cycle cost. A heat pump of size 0 is not bought."""
    return _cost(building, plant, costs, [*extra, *_bought(costs.heat_pump, plant.heat_pump)])


def best_heat_pump(building: Building, plant: Plant, costs: BivalentCosts) -> Sizing:
    """`plant` gives all but the size of the outdoor heat pump."""
    return _sizing(building, building, plant, costs, 0.0, ())


def best_retrofit(building: Building, plant: Plant, costs: BivalentCosts, insulation: Insulation) -> Sizing:
    """The heat pump and the thickness together, since each takes away from what the other saves."""

    def cost(thickness: float) -> float:
        better = insulation.added_to(building, thickness)
        return _best_size(better, plant, costs, [insulation.cost.at(thickness)])[1]

    thickness = least(cost, 0, insulation.thickest)
    added = _bought([insulation.cost], thickness)
    best = _sizing(building, insulation.added_to(building, thickness), plant, costs, thickness, added)
    if best_heat_pump(building, plant, costs).life_cycle_cost < best.life_cycle_cost:
        return replace(best, warnings=(*best.warnings, "the insulation does not earn back its fixed cost"))
    return best


def _bought(parts: Sequence[SizedCost], size: float) -> list[Equipment]:
    return [part.at(size) for part in parts] if size > 0 else []


def _cost(building: Building, plant: Plant, costs: BivalentCosts, equipment: Sequence[Equipment]) -> float:
    energies = duration_graph(building, plant).energies
    boiler = _bought(costs.boiler, building.ua * costs.design_difference)
    system = System(
        [*boiler, *_bought(costs.exhaust_heat_pump, plant.exhaust_heat_pump), *equipment],
        {"electricity": Use(energies["work"]), "fuel": Use(energies["fuel"])},
    )
    return life_cycle_cost(system, {"electricity": costs.electricity, "fuel": costs.fuel}, costs.terms)


def _best_size(
    building: Building, plant: Plant, costs: BivalentCosts, extra: Sequence[Equipment]
) -> tuple[float, float]:
    """The size and its cost. The fixed cost is kept at size 0 too, so that the cost has no step there."""

    def cost(size: float) -> float:
        equipment = [*extra, *(part.at(size) for part in costs.heat_pump)]
        return _cost(building, replace(plant, heat_pump=size), costs, equipment)

    graph = Graph.of(building)
    size = least(cost, 0, graph.peak + graph.hot_water)
    return size, cost(size)


def _sizing(
    before: Building, after: Building, plant: Plant, costs: BivalentCosts, thickness: float, added: Sequence[Equipment]
) -> Sizing:
    chosen = replace(plant, heat_pump=_best_size(after, plant, costs, added)[0])
    cost = bivalent_cost(after, chosen, costs, added)
    warnings = duration_graph(after, chosen).warnings
    if bivalent_cost(after, replace(plant, heat_pump=0), costs, added) < cost:
        warnings += ("the heat pump does not earn back its fixed cost: it is cheaper to have none",)
    boiler_alone = bivalent_cost(before, replace(plant, heat_pump=0, exhaust_heat_pump=0), costs)
    return Sizing(chosen.heat_pump, thickness, cost, boiler_alone - cost, warnings)
