"""A deck's solar heating system, as f-Chart and φ-f-Chart see it."""

from dataclasses import replace
from typing import Any

import numpy as np

from sundeck.analysis.comparison.balance import other_losses
from sundeck.analysis.comparison.climate import Climate
from sundeck.analysis.comparison.collectors import COLLECTORS, Loop
from sundeck.analysis.comparison.heating import Heating
from sundeck.analysis.comparison.probes import Readings
from sundeck.analysis.comparison.system import System, Unfit, names
from sundeck.analysis.methods import Collector, Radiation
from sundeck.analysis.methods.estimate import WATER_CAPACITY, ratio
from sundeck.components.collectors.wired_collector import WiredCollector
from sundeck.components.electric.pv_thermal import PvThermal
from sundeck.components.hydronics.load_exchanger import LoadExchanger
from sundeck.components.hydronics.tempering_valve import TemperingValve
from sundeck.components.loads.draw import Draw
from sundeck.components.plant.absorption_chiller import AbsorptionChiller
from sundeck.components.site.plane import Plane
from sundeck.components.stores.borehole_field import BoreholeField
from sundeck.components.stores.rock_bed import RockBed
from sundeck.components.stores.tank import Tank
from sundeck.weather.arrays import Floats

RATING = ("area", "fr_tau_alpha", "fr_ul")
ROCK_CAPACITY = 336e3 / 0.25  # J/(m³ K) of the IEA's standard bed, which holds as much as 80 L of water a m²


class Solar:
    """`reached` is all that the collectors' heat can get to. Making it raises `Unfit` for another kind of system."""

    def __init__(self, system: System, heating: Heating) -> None:
        self.system, self.heating, self.given = system, heating, system.given
        self.collectors: list[Any] = system.of(*COLLECTORS)
        if not self.collectors and not all(name in self.given for name in RATING):
            raise Unfit(
                "it has no solar collectors; for a type of your own, give area, fr_tau_alpha and fr_ul in [methods]"
            )
        self.loops = [
            Loop.of(system, network)
            for network in system.networks
            if system.of(*COLLECTORS, among=system.along(network))
        ]
        if outside := [one for one in self.collectors if not system.network(one, "fluid")]:
            raise Unfit(f"{names(outside)} is in no circuit", outside[0])
        found = {loop.store.name: loop.store for loop in self.loops}
        self.stores: list[Any] = list(found.values()) or system.of(Tank, RockBed)[:1]
        self.reached = system.joined(self.stores) if self.stores else list(system.components.values())
        self.taps = system.of(Draw, among=self.reached)
        self.emitters = [one for one in heating.emitters if one in self.reached]
        self.on_air = any(isinstance(store, RockBed) for store in self.stores)
        self.lifting = [one for one in heating.heat_pumps if self._draws_on_store(one)]
        self.planes = [getattr(one, "plane", None) or self._named_plane() for one in self.collectors or [None]]
        self._refuse_others()

    def _draws_on_store(self, heat_pump: Any) -> bool:
        source = self.system.along(self.system.network(heat_pump, "source"))
        return any(store in self.system.joined(source, without=[heat_pump]) for store in self.stores)

    def _named_plane(self) -> Plane:
        planes = [one for one in self.system.of(Plane) if one.name == self.given.get("plane", one.name)]
        if len(planes) != 1:
            wired = self.system.of(WiredCollector)
            raise Unfit("it is not clear which plane the collectors lie in; name it as plane in [methods]", *wired[:1])
        return planes[0]

    def _refuse_others(self) -> None:
        for kind, reason in (
            (PvThermal, "makes electricity as well as heat"),
            (AbsorptionChiller, "cools with the solar heat"),
            (BoreholeField, "carries heat from one month to the next"),
        ):
            if found := [one for one in self.system.of(kind, among=self.reached) if getattr(one, "area", 1)]:
                raise Unfit(f"{names(found)} {reason}", found[0])
        if series := [one for one in self.lifting if not getattr(one, "dual_source", False)]:
            raise Unfit(
                f"the solar store is the only source of {names(series)}, and the method has no heat pump", series[0]
            )
        if not (self.taps or self.emitters or {"load", "bought"} <= self.given.keys()):
            raise Unfit(
                "the solar heat reaches no draw, load_exchanger, radiator or floor_heating; "
                "for a load of another type, give load and bought in [methods]"
            )

    @property
    def heats_water_alone(self) -> bool:
        return bool(self.taps) and not self.emitters and not self.on_air

    def load(self, readings: Readings) -> Floats:
        if "load" in self.given:
            return np.maximum(readings.named_energy("load"), 0)
        return readings.energy(self.taps, "load") + self.heating.space_load(readings) * bool(self.emitters)

    def losses(self, readings: Readings) -> Floats:
        """J that are lost between the stores and the loads."""
        return other_losses(self.heating, readings, self.reached, self.load(readings))

    def not_solar(self, readings: Readings) -> Floats:
        """J from anything but the sun in the detailed run."""
        heating = self.heating
        other: Floats
        if self.emitters:
            heat_pumps = heating.heat_pumps
            other = heating.space_backup(readings) + heating.water_backup(readings, self.reached)
        else:
            heat_pumps = [one for one in heating.heat_pumps if one in self.reached]
            other = readings.energy(self.taps, "shortfall")
            other += heating.heater_heat(readings, [one for one in heating.heaters if one in self.reached])
        if heat_pumps:
            self.system.note(f"the heat of {names(heat_pumps)} counts as bought, since the method knows only the sun")
        lifted = readings.energy(self.lifting, "source_heat") - readings.energy(self.lifting, "air_heat")
        return other + readings.energy(heat_pumps, "heat") - lifted

    def warnings(self) -> list[str]:
        """Where the system is not the one that the charts were fitted to."""
        warnings = []
        if self.lifting:
            warnings.append(
                f"{names(self.lifting)} also draws on the solar store, which the method does not know of; "
                "the detailed run counts that heat as solar"
            )
        hottest = max((getattr(one, "t_set", 0.0) for one in self.heating.heaters if one in self.reached), default=0.0)
        scalding = [tap for tap in self.taps if not tap.tempered and hottest > tap.temperature]
        if scalding and not self.system.of(TemperingValve, among=self.reached):
            problem = f"{names(scalding)} is not tempered, so the detailed run buys heat beyond its temperature"
            warnings.append(f"{problem}, which is no part of the load; temper it, or lower the heater's t_set")
        if heated := [store for store in self.stores if self.heating.has_backup(store)]:
            warnings.append(
                f"backup heat goes into {names(heated[:1])}, but the method's store is heated by the sun alone"
            )
        return warnings

    def sun(self, readings: Readings, climate: Climate) -> Radiation:
        """By the monthly method, on the plane that has most of the area."""
        areas = [one.area for one in self.collectors] or [1]
        plane = self.planes[int(np.argmax(areas))]
        sun = climate.radiation(plane, readings.mean(plane, "reflectance"))
        incident = self.incident(readings, climate)
        return replace(sun, incident=incident, noon=sun.noon * ratio(incident, sun.incident))

    def incident(self, readings: Readings, climate: Climate) -> Floats:
        """J/m² in each month, as a mean over the area."""
        return self._by_area([climate.incident(plane, readings) for plane in self.planes])

    def _by_area(self, values: list[Floats]) -> Floats:
        return np.average(values, axis=0, weights=[one.area + 1e-9 for one in self.collectors] or None)

    def collector(self, readings: Readings) -> Collector:
        ratings = [loop.rating(self.system, readings) for loop in self.loops]
        areas = [one.area + 1e-9 for one in ratings]
        found: dict[str, Any] = {}
        if ratings:
            found = {name: float(np.average([getattr(one, name) for one in ratings], weights=areas)) for name in RATING}
            found["area"] = sum(one.area for one in ratings)
            total = self._by_area([readings.mean(plane, "total") for plane in self.planes])
            effective = self._by_area([readings.mean(one, "effective") for one in self.collectors])
            found["incidence"] = np.where(total > 0, ratio(effective, total), 1)
        return Collector(**found | {name: self.given[name] for name in (*RATING, "incidence") if name in self.given})

    def storage(self, capacity: float) -> float | None:
        """The volume that holds as much heat as the stores, at this many J/(m³ K)."""
        if "storage" in self.given:
            return self.given["storage"] * (ROCK_CAPACITY if self.on_air else WATER_CAPACITY) / capacity
        if any(isinstance(store, Tank) and len(store.node_ua) > 1 for store in self.stores):
            self.system.note("the method's tank is fully mixed, and a stratified one does better")
        held = sum(one.capacity if isinstance(one, Tank) else one.volume * one.density * one.cp for one in self.stores)
        return held / capacity if held else None

    def exchanger_rate(self, readings: Readings) -> float | None:
        """W/K that the emitters pass for each kelvin of the store over the rooms. None if that is not known."""
        if "load_exchanger" in self.given:
            return self.given["load_exchanger"] * self.heating.house(readings).means()[0]
        coils = self.system.of(LoadExchanger, among=self.emitters)
        if not coils or len(coils) < len(self.emitters):
            if not self.on_air:
                self.system.note(
                    "the load exchanger is taken as ample; give load_exchanger in [methods] to change that"
                )
            return None
        rates = [one.effectiveness * min(one.air_rate, readings.capacity_rate(one, "fluid")) for one in coils]
        return max(sum(rates), 1e-6)

    def t_useful(self, readings: Readings) -> Floats:
        """The temperature that the store must pass to heat the rooms."""
        if "t_min" in self.given:
            return np.full(12, self.given["t_min"])
        if coils := self.system.of(LoadExchanger, among=self.emitters):
            return np.max([readings.mean(coil, "t_room") for coil in coils], axis=0)
        return np.broadcast_to(self.heating.house(readings).t_room if self.heating.houses else 20.0, 12)
