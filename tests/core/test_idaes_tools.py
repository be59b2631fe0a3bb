"""IDAES's own tools and habits work on both units."""

import io
import pickle
import subprocess
import sys

import pyomo.environ as pyo
import pytest
from idaes.core import FlowsheetBlock
from idaes.core.util import DiagnosticsToolbox
from idaes.core.util.exceptions import InitializationError

import contactor_units as cu
from contactor_units.correlations import correlation
from contactor_units.errors import FloodingError, InputError, LimitConflictError
from tests import harness
from tests.configurations import SAND, SCRUBBER

both = pytest.mark.parametrize("base", [SAND, SCRUBBER], ids=["gfs", "tbc"])


def run(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@both
def test_the_structural_report(base):
    unit = base.but(options={"stages": 1} if base is SCRUBBER else {"finite_elements": 2}).build()
    unit.activate_limits(pressure_drop=1e4)
    unit.activate_limits(pressure_drop=None)
    unit.deactivate_limits()
    DiagnosticsToolbox(unit.model()).report_structural_issues(text := io.StringIO())
    assert "0 WARNINGS" in text.getvalue()


@both
def test_the_flowsheets_default_package_is_used(base):
    m = pyo.ConcreteModel()
    m.fs = FlowsheetBlock(dynamic=False)
    m.fs.gas, m.fs.falling = base.gas(), base.falling()
    m.fs.config.default_property_package = m.fs.gas
    m.fs.part = FlowsheetBlock(dynamic=False)
    kind = cu.GFSContactor if base is SAND else cu.TurbulentBedContactor
    falling = {f"{base.role}_phase_config": {"property_package": m.fs.falling}}
    m.fs.part.unit = kind(**falling, **base.options)
    assert m.fs.part.unit.gas_inlet_state[0].params is m.fs.gas


@both
@pytest.mark.parametrize("form", ["flat", "by phase", "keywords"])
def test_state_args_give_the_inlets(base, form):
    unit = base.build(fed=False)
    arguments = {"state_args": base.feeds}
    if form == "keywords":
        arguments = {f"{role}_phase_state_args": feed for role, feed in base.feeds.items()}
    elif form == "flat":
        unit = base.build()
        unit.gas_inlet.unfix()
        unit.gas_inlet.flow_mol[0].value = 1.0
        arguments = {"state_args": base.gas_feed}
    before = harness.flags(unit)
    unit.initialize(**arguments)
    assert harness.flags(unit) == before
    assert unit.pressure_drop[0].value == pytest.approx(cu.rate(base.build()).pressure_drop)


def test_a_wrong_state_argument_is_named():
    with pytest.raises(InputError, match="Did you mean 'temperature'"):
        SAND.build(fed=False).initialize(state_args={"temprature": 300})


@both
@pytest.mark.parametrize("name", ["pounce", "pounce_v2"])
def test_a_solver_object_initializes(base, name):
    unit = base.build()
    unit.diameter.unfix()
    unit.initialize(solver=pyo.SolverFactory(name), optarg={"max_iter": 50})
    harness.assert_balances_close(unit)
    assert not unit.diameter.fixed


@both
def test_results_and_errors_pickle(base):
    @correlation("A test")
    def local(gas_density):
        return 9 + 0 * gas_density

    for unit in (base.build(), base.but(options={"flooding": local}).build()):
        result = cu.size(unit, flood_fraction=0.9)
        copy = pickle.loads(pickle.dumps(result))
        assert (copy.to_dict(), str(copy)) == (result.to_dict(), str(result))
    with pytest.raises(FloodingError) as flooded:
        base.but(fixed={"diameter": 0.6}).build().initialize()
    copy = pickle.loads(pickle.dumps(flooded.value))
    assert isinstance(copy, FloodingError) and isinstance(copy, InitializationError)
    assert (str(copy), copy.diameter) == (str(flooded.value), flooded.value.diameter)
    assert pickle.loads(pickle.dumps(LimitConflictError("No.", ["length"]))).limits == ("length",)


def test_a_python_callback_is_explained():
    def slope(stage):
        m = stage.liquid.model()
        if m.component("curve") is None:
            m.curve = pyo.ExternalFunction(lambda x: 8 * x)
        return m.curve(stage.liquid.mole_frac_comp["SO2"])

    solutes = {"SO2": cu.Solute(equilibrium=slope, overall_coefficient=12.0)}
    with pytest.raises(InputError, match="curve, an ExternalFunction written in Python"):
        cu.rate(SCRUBBER.but(options={"solutes": solutes}).build())


@pytest.mark.slow
@pytest.mark.parametrize(
    "use",
    [
        "import contactor_units as cu; cu.Case",
        "from contactor_units.properties import WaterProperties",
    ],
)
def test_any_class_registers_pounce(use):
    code = f"{use}; import pyomo.environ as p; print('pounce' in p.SolverFactory)"
    assert run(code).strip() == "True"


@pytest.mark.slow
def test_a_missing_pounce_is_explained():
    text = run(
        "import sys; sys.modules['pounce'] = sys.modules['pyomo_pounce'] = None\n"
        "import contactor_units as cu\n"
        "for call in (cu.get_solver, lambda: cu.rate(cu.load_example('roes_rig'))):\n"
        "    try: call()\n"
        "    except cu.ContactorError as error: print(error)"
    )
    assert text.count("pip install pounce-solver pyomo-pounce") == 2
