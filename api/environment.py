"""Any deck as an environment for reinforcement learning, with Gymnasium."""

from collections.abc import Callable, Mapping, Sequence, Set
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from sundeck.engine.deck.weather import WeatherChoice
from sundeck.engine.faults import Fault, InputError
from sundeck.reading.units import to_si
from sundeck.running import DeckChoice, StartState, load
from sundeck.simulation import Names, SavedState, Simulation

try:
    import gymnasium
except ImportError:
    gymnasium = None  # type: ignore[assignment]

if TYPE_CHECKING:
    Base = gymnasium.Env[np.ndarray, Any]
else:
    Base = gymnasium.Env if gymnasium else object

NAME = "Sundeck-v0"
REWARD = "reward of the step"  # among the outputs. In brackets, even a single name is a mean in SI
CHECKPOINTS = 64  # states that are kept along the run, from which an episode's start is reached
UNBOUNDED = float(np.finfo(np.float32).max)

Value = float | str
Bounds = Sequence[Value]


class Environment(Base):
    """Each `step` holds the action for one step of the simulation. An episode ends by truncation.

    Parameters
    ----------
    deck, weather, step, set, start_state
        As for `run`.
    actions
        By the name of an input or a variable, its bounds `(low, high)`, to which an action is cut. The action space is
        a `Box`. If each has a set of choices instead, such as `{0, 1}`, the space is `Discrete` or `MultiDiscrete`, and
        an action picks among them in rising order.
    observations
        Names or expressions, as the outputs of a `Simulation`. A mapping gives bounds `(low, high)` for each, to which
        it is cut.
    reward
        An expression, of which the step's mean is taken in SI; or a function of the observations by name.
    forecasts
        By the name of a series, for how many steps its forecast is added to the observation. Past the end of the run,
        the last value is repeated.
    episode
        Its length, such as "7 d"; by default the whole run.
    random_start
        Whether a shorter episode starts at a random step. The deck's own controls run the system until then.
    record
        Whether `simulation.result()` has a history.

    Attributes
    ----------
    simulation
        The `Simulation` behind it.
    """

    metadata: ClassVar[dict[str, Any]] = {"render_modes": []}  # type: ignore[misc]

    def __init__(
        self,
        deck: DeckChoice,
        weather: WeatherChoice = None,
        step: str | float | None = None,
        set: Mapping[str, Any] | None = None,
        *,
        actions: Mapping[str, Bounds | Set[Value]],
        observations: Names | Mapping[str, Bounds],
        reward: str | Callable[[dict[str, float]], float],
        forecasts: Mapping[str, int] | None = None,
        episode: str | float | None = None,
        random_start: bool = True,
        start_state: StartState = None,
        record: bool = False,
        render_mode: None = None,
    ) -> None:
        _need_gymnasium()
        if not (isinstance(actions, Mapping) and actions):
            raise InputError(Fault('must give inputs and their bounds, such as {"pump.signal": (0, 1)}', key="actions"))
        self._observed = [observations] if isinstance(observations, str) else list(observations)
        self._reward, self._forecasts, self._actions = reward, dict(forecasts or {}), list(actions)
        outputs = {name: name for name in self._observed} | ({} if callable(reward) else {REWARD: f"({reward})"})
        self.simulation = simulation = Simulation(
            deck, weather, step, set, inputs=actions, outputs=outputs, start_state=start_state, record=record
        )
        self._read_actions(actions)
        self._read_observations(observations if isinstance(observations, Mapping) else {})
        self._steps = self._steps_of(episode)
        self._latest_start = simulation.steps_left - self._steps
        self._random_start, self._stop = random_start, -1
        self._spacing = self._latest_start // CHECKPOINTS + 1
        self._checkpoints: list[SavedState] = [simulation.save_state()]
        self._last_forecast: dict[str, float] = {}

    def _read_actions(self, actions: Mapping[str, Bounds | Set[Value]]) -> None:
        values = {}
        for name, given in actions.items():
            if not (isinstance(given, Set) and given) and (isinstance(given, Set) or np.shape(given) != (2,)):
                raise InputError(Fault("must be bounds such as (0, 1), or a set of choices", key=f"actions.{name}"))
            values[name] = [self.simulation.number_for(name, value) for value in given]
            if not isinstance(given, Set) and not values[name][0] < values[name][1]:
                raise InputError(Fault("the lower bound must come first, and be the smaller", key=f"actions.{name}"))
        kinds = {isinstance(given, Set) for given in actions.values()}
        if len(kinds) > 1:
            raise InputError(Fault("must all have bounds, or all have sets of choices", key="actions"))
        self._values, self._has_choices = [sorted(one) for one in values.values()], kinds.pop()
        if not self._has_choices:
            low, high = np.array(self._values, np.float32).T
            self.action_space = gymnasium.spaces.Box(low, high)
        elif len(counts := [len(one) for one in self._values]) > 1:
            self.action_space = gymnasium.spaces.MultiDiscrete(counts)
        else:
            self.action_space = gymnasium.spaces.Discrete(counts[0])

    def _read_observations(self, bounds: Mapping[str, Bounds]) -> None:
        if not (self._observed or self._forecasts):
            raise InputError(Fault('must name at least one output, such as ["tank.t_top"]', key="observations"))
        for name, pair in bounds.items():
            if np.shape(pair) != (2,) or np.asarray(pair).dtype.kind not in "iuf" or not pair[0] < pair[1]:  # type: ignore[operator]
                raise InputError(Fault("must be two numbers, the lower bound first", key=f"observations.{name}"))
        free = (-UNBOUNDED, UNBOUNDED)
        for name, steps in self._forecasts.items():
            self.simulation.forecast(name, steps)  # so that a wrong name shows now
        limits = [bounds.get(name, free) for name in self._observed] + [free] * sum(self._forecasts.values())
        self._low, self._high = np.array(limits, np.float32).T
        self._is_bounded = bool(bounds)
        self.observation_space = gymnasium.spaces.Box(self._low, self._high)

    def _steps_of(self, episode: str | float | None) -> int:
        simulation = self.simulation
        try:
            steps = simulation.steps_left if episode is None else round(to_si(episode, "h") / simulation.step)
        except InputError as error:
            raise InputError(Fault(error.faults[0].message, key="episode")) from None
        if not 1 <= steps <= simulation.steps_left:
            hours = simulation.steps_left * simulation.step / 3600
            raise InputError(Fault(f"must last from one step to the whole run of {hours:g} h", key="episode"))
        return steps

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        """Start an episode. `options={"start": 96}` has it start after that many steps of the run."""
        super().reset(seed=seed)
        start = (options or {}).get("start")
        if start is None:
            start = self.np_random.integers(self._latest_start + 1) if self._random_start else 0
        if not (isinstance(start, int | np.integer) and 0 <= start <= self._latest_start):
            raise InputError(Fault(f"must be a whole number of steps from 0 to {self._latest_start}", key="start"))
        outputs, self._stop = self._go_to(int(start)), int(start) + self._steps
        return self._observation(outputs), {"start": int(start)}

    def _go_to(self, start: int) -> dict[str, float]:
        """Returns the outputs of the step before. The run's start has none, so there those of a trial step stand in."""
        simulation, checkpoints = self.simulation, self._checkpoints
        simulation.restore_state(checkpoints[0])
        # An input that the deck leaves open waits at its lowest value.
        idle = {
            name: one[0] for name, one in zip(self._actions, self._values, strict=True) if name in simulation.required
        }
        if start == 0:
            known = {name: value for name, value in simulation.outputs.items() if not np.isnan(value)}
            outputs = simulation.advance(idle) | known
            simulation.restore_state(checkpoints[0])
            return outputs
        place, rest = divmod(start - 1, self._spacing)
        simulation.restore_state(checkpoints[min(place, len(checkpoints) - 1)])
        while len(checkpoints) <= place:
            simulation.advance(idle, self._spacing)
            checkpoints.append(simulation.save_state())
        if rest:
            simulation.advance(idle, rest)
        return simulation.advance(idle)

    def step(self, action: Any) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        simulation = self.simulation
        if simulation.steps_done >= self._stop:
            raise InputError("no episode is under way; call reset first")
        outputs = simulation.advance(self._inputs(action))
        observed = {name: outputs[name] for name in self._observed} if callable(self._reward) else outputs
        reward = float(self._reward(observed)) if callable(self._reward) else outputs[REWARD]
        if not np.isfinite(reward):
            raise InputError(f"the reward is {reward} before {simulation.time}; guard its expression with if()")
        return self._observation(outputs), reward, False, simulation.steps_done >= self._stop, {}

    def _inputs(self, action: Any) -> dict[str, float | str | None]:
        try:
            numbers = np.asarray(action, float).ravel().tolist()
        except (TypeError, ValueError):
            numbers = []
        if len(numbers) != len(self._actions):
            raise InputError(f"an action needs one number for each of {', '.join(self._actions)}, not {action!r}")
        inputs: dict[str, float | str | None] = {}
        for name, number, values in zip(self._actions, numbers, self._values, strict=True):
            if not self._has_choices:
                inputs[name] = values[0] if number < values[0] else values[1] if number > values[1] else number
            elif number in range(len(values)):
                inputs[name] = values[int(number)]
            else:
                raise InputError(Fault(f"is {number:g}, but must pick a choice from 0 to {len(values) - 1}", key=name))
        return inputs

    def _forecast(self) -> list[float]:
        found: list[float] = []
        for name, steps in self._forecasts.items():
            values = self.simulation.forecast(name, steps).tolist()
            last = self._last_forecast[name] = values[-1] if values else self._last_forecast[name]
            found += values + [last] * (steps - len(values))
        return found

    def _observation(self, outputs: dict[str, float]) -> np.ndarray:
        values = [outputs[name] for name in self._observed]
        for name, value in zip(self._observed, values, strict=True):
            if value != value:
                raise InputError(f'"{name}" is not a number at {self.simulation.time}; guard it with if()')
        observation = np.array(values + self._forecast(), np.float32)
        return observation.clip(self._low, self._high) if self._is_bounded else observation

    @classmethod
    def vector(cls, count: int, deck: DeckChoice, *arguments: Any, processes: bool = False, **options: Any) -> Any:
        """A `gymnasium.vector.VectorEnv` of `count` environments, which take all other arguments as one does.

        With `processes`, each has a process of its own. That pays only where a step takes more than about 0.1 ms.
        """
        _need_gymnasium()
        makers = [partial(cls, load(deck), *arguments, **options)] * count
        return (gymnasium.vector.AsyncVectorEnv if processes else gymnasium.vector.SyncVectorEnv)(makers)


def _need_gymnasium() -> None:
    if gymnasium is None:
        raise InputError('an environment needs Gymnasium; run: pip install "sundeck[gymnasium]"')


if gymnasium and NAME not in gymnasium.registry:
    gymnasium.register(NAME, f"{__name__}:Environment")
