"""The turbulent bed contactor."""

from . import unit
from .solutes import Solute

# IDAES makes this class when it decorates TurbulentBedContactorData.
TurbulentBedContactor = vars(unit)["TurbulentBedContactor"]

__all__ = ["Solute", "TurbulentBedContactor"]
