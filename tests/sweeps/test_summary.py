from contactor_units.cases.case import load_example
from contactor_units.sweeps.case_job import case_study
from contactor_units.sweeps.summary import Summary


def test_the_extremes_of_a_chosen_value_go_by_its_number_and_not_its_text():
    case = load_example("so2_scrubber").with_values({"free.liquid.flow": ["50 kg/s", "900 kg/s"]})
    summary = Summary(case_study(case, [("gas.flow", [10, 20, 30])]), "out.csv", 0, [])
    for index, flow in enumerate((95.0, 200.0, 110.0)):
        chosen = {"free.liquid.flow": flow, "free_as_written.liquid.flow": f"{flow:g} kg/s"}
        summary.add(index, {"status": "ok", **chosen})
    assert summary.to_dict()["ranges"]["free_as_written.liquid.flow"] == ["95 kg/s", "200 kg/s"]
