"""Steady and unsteady, incompressible, planar and axisymmetric turbulent flow, and the gradient of any steady result.

>>> results = rans2d.Case("step.toml", model="k-omega-sst").solve()
>>> results.quantity("floor.reattachment")
>>> results.gradient({"floor.reattachment": 1})["production"]
"""

from ._case import Case
from ._gradient import Gradient
from ._mesh import Mesh
from ._native import VERSION, InputError
from ._results import Results
from ._studies import Sweep, polar, sweep
from ._table import Table
from ._warnings import ResultWarning

__all__ = ["Case", "Gradient", "InputError", "Mesh", "ResultWarning", "Results", "Sweep", "Table", "polar", "sweep"]
__version__ = VERSION
