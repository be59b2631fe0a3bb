"""Read a solved unit into plain numbers."""

from typing import Any

import numpy as np
from idaes.core import StateBlockData

from ..numerics.evaluator import evaluate
from .declarations import Values, entry
from .interface import Contactor, Summary
from .limits import requirements
from .loads import least_load

Streams = dict[str, dict[str, Any]]

_HEIGHTS = ("length", "overall_height")


class Reader:
    """Reads one operating case of a solved unit."""

    def __init__(self, unit: Contactor, t: float) -> None:
        self.unit, self.t = unit, t
        self._along: dict[str, np.ndarray] = {}
        self._states: dict[tuple[str, str], list[float]] = {}
        self._flows: dict[str, dict[str, np.ndarray]] = {}
        local = self.along("flood_fraction_local")
        self.boundary = boundary = Values(unit.declared.boundary, (t,))
        self.at_boundary = boundary["flood_fraction_local"] > local.max() * (1 + 1e-9)
        end = unit.boundary_position
        self.place = unit.places[end if self.at_boundary else int(local.argmax())]
        self.here = Values(unit.declared.quantities, (t, self.place))
        self.worst = boundary if self.at_boundary else self.here

    def along(self, name: str) -> np.ndarray:
        """A named quantity at every place."""
        if name not in self._along:
            component = self.unit.declared.quantities[name][0]
            if component.dim() == 2:
                found = [evaluate(component[self.t, x]) for x in self.unit.places]
            else:
                found = [evaluate(entry(component, (self.t,)))]
            self._along[name] = np.array(found)
        return self._along[name]

    def state_profile(self, role: str, quantity: str) -> list[float]:
        if (role, quantity) not in self._states:
            phase, states = self.unit.phases[role], self.unit.component(f"{role}_state")
            column = [states[self.t, x] for x in self.unit.places]
            if quantity in ("temperature", "pressure"):
                # Every package names these alike, so that one conversion serves all places.
                own = [getattr(state, quantity)() for state in column]
                factor = phase.get(column[0], quantity)() / own[0]
                found = [factor * number for number in own]
            else:
                found = [phase.get(state, quantity)() for state in column]
            self._states[role, quantity] = found
        return self._states[role, quantity]

    def flow_profile(self, role: str) -> dict[str, np.ndarray]:
        """Each component's flow at every place, in the package's own basis."""
        if role not in self._flows:
            phase, states = self.unit.phases[role], self.unit.component(f"{role}_state")
            self._flows[role] = {
                j: np.array([phase.flow(states[self.t, x], j)() for x in self.unit.places])
                for j in phase.components
            }
        return self._flows[role]

    def peaks(self, *names: str) -> set[int]:
        """The positions at which these quantities are greatest, for those that the unit has."""
        return {
            int(self.along(name).argmax())
            for name in names
            if name in self.unit.declared.quantities
        }

    def at(self, position: int) -> Values:
        """The named quantities at one place, counted from the bottom."""
        place = self.unit.places[position]
        return (
            self.here
            if place == self.place
            else Values(self.unit.declared.quantities, (self.t, place))
        )

    def coefficients(self, name: str) -> dict[str, float]:
        """The present coefficients of the correlation that the unit uses under this name."""
        return self.unit.coefficients.component(name).extract_values()

    def assumptions_of(self, name: str) -> list[str]:
        """That correlation's assumptions, which quote its present coefficients."""
        return self.unit.correlations.used[name].assumptions_with(self.coefficients(name))

    def assuming(self) -> list[str]:
        """The correlations whose assumptions the result should list."""
        return list(self.unit.correlations.used)

    def evaporating(self) -> set[str]:
        """The vapours whose fog the unit reports itself."""
        return set()

    def summary(self, conditions: tuple[str, ...]) -> Summary:
        """The part that all units share, without its warnings."""
        ends = {"inlet": self.unit.inlet_state, "outlet": self.unit.outlet_state}
        streams = {
            f"{role}_{end}": self._stream(role, state_at(role, self.t))
            for role in self.unit.phases
            for end, state_at in ends.items()
        }
        here = {
            name: self.here[name] for name in conditions if name in self.unit.declared.quantities
        }
        values = {
            "diameter": self.here["diameter"],
            **{name: self.here[name] for name in _HEIGHTS if name in self.unit.declared.quantities},
            "flood_fraction": self.worst["flood_fraction_local"],
            "velocity_gas": self.worst["velocity_gas"],
            "velocity_flooding": self.worst["velocity_flooding"],
            "pressure_drop": self.here["pressure_drop"],
            "gas_outlet_temperature": streams["gas_outlet"]["temperature"],
            "load_min": least_load(self.unit, self.t),
            **self._recoveries(streams),
        }
        needs = requirements(self.unit, self.t)
        return Summary(values, here, self._profile(), streams, needs, [], self._assumptions())

    def _stream(self, role: str, state: StateBlockData) -> dict[str, Any]:
        phase = self.unit.phases[role]
        flows = {j: float(phase.flow(state, j)()) for j in phase.components}
        total = sum(flows.values())
        stream = {
            "mass_flow": evaluate(phase.get(state, "mass_flow")),
            "volume_flow": evaluate(phase.volume_flow(state)),
            "temperature": phase.get(state, "temperature")(),
            "enthalpy_flow": evaluate(phase.enthalpy_flow(state)),
            "basis": "mole" if phase.is_molar else "mass",
            "fractions": {j: flow / total for j, flow in flows.items()},
            "flows": flows,
        }
        if role == "gas" and all(phase.has("component_molar_mass", j) for j in flows):
            stream["molar_masses"] = {
                j: phase.get(state, "component_molar_mass", j)() for j in flows
            }
        if phase.has("pressure"):
            stream["pressure"] = phase.get(state, "pressure")()
        return stream

    def _recoveries(self, streams: Streams) -> dict[str, dict[str, float]]:
        """The share of each feed's component that it loses, where the feed holds any."""

        def lost(role: str) -> dict[str, float]:
            feed, left = streams[f"{role}_inlet"], streams[f"{role}_outlet"]
            return {
                j: 1 - left["flows"][j] / feed["flows"][j]
                for j in self.unit.transferred
                if feed["fractions"].get(j, 0.0) > 1e-15
            }

        stripping = {j: s for j, s in lost(self.unit.falling_role).items() if s > 0}
        removal = lost("gas")
        if (
            self.unit.has_reactions
        ):  # a product is not "removed", and a solid reactant not "stripped"
            return {"removal": {j: s for j, s in removal.items() if s > 0}, "stripping": stripping}
        return {"removal": stripping | removal, "stripping": stripping}

    def _profile(self) -> dict[str, list[float]]:
        return {
            **{
                f"{phase.stream_name}_temperature": self.state_profile(role, "temperature")
                for role, phase in self.unit.phases.items()
            },
            "pressure": self.state_profile("gas", "pressure"),
            "velocity_gas": self.along("velocity_gas").tolist(),
            "velocity_flooding": self.along("velocity_flooding").tolist(),
            "flood_fraction": self.along("flood_fraction_local").tolist(),
            **self.fraction_profiles(),
        }

    def fraction_profiles(self) -> dict[str, list[float]]:
        """The fraction of each transferred component in each phase, at every place."""
        profile: dict[str, list[float]] = {}
        for role, phase in self.unit.phases.items():
            moving = [j for j in self.unit.transferred if j in phase.components]
            flows = self.flow_profile(role) if moving else {}
            total = np.sum(list(flows.values()), axis=0)
            label = phase.stream_name
            profile |= {f"{label}_fraction.{j}": (flows[j] / total).tolist() for j in moving}
        return profile

    def latent_heats(self) -> dict[str, float]:
        gas, falling = self.unit.phases.values()
        gas_state = self.unit.outlet_state("gas", self.t)
        state = self.unit.outlet_state(falling.role, self.t)
        gap = gas.get(gas_state, "temperature")() - falling.get(state, "temperature")()
        heats = {
            j: gas.get(gas_state, "component_enthalpy", j)()
            - falling.get(state, "component_enthalpy", j)()
            for j in self.unit.declared.two_phase
        }
        # The two states differ in temperature; 100 J/(mol K) bounds what that explains.
        allowance = 100 * abs(gap)
        return {j: h + allowance if h < 0 else max(h - allowance, 0.0) for j, h in heats.items()}

    def _assumptions(self) -> list[str]:
        own = [text.format_map(self.here) for text in self.unit.declared.assumptions]
        models = [text for name in self.assuming() for text in self.assumptions_of(name)]
        factors = [
            f"The {slot.replace('_', ' ')} model's result is multiplied by {factor:.4g}."
            for slot, factor in self.unit.factor.extract_values().items()
            if factor != 1
        ]
        return list(dict.fromkeys([*models, *own, *factors]))
