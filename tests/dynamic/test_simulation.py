"""What the simulator says besides its figures. Those are checked against chains elsewhere."""

from relstats.data.progress import watching
from relstats.system.building import make_model
from relstats.system.dynamic.figures import MTTF, Key, Wanted
from relstats.system.dynamic.histories import PlantProcess
from relstats.system.dynamic.layout import lay_out
from relstats.system.dynamic.remarks import remarks
from relstats.system.dynamic.simulation import Simulator
from relstats.system.plant import expand
from tests.dynamic.plants import close, solved, unit, weibull

STANDBY = {
    "components": {"e": weibull(3, 10)},
    "structure": "standby(2 * e)",
    "method": "simulation",
    "tolerance": 0.02,
}


def test_the_seed_decides_the_figures():
    first, again, other = (solved(15, seed=seed, **STANDBY).to_dict() for seed in (1, 1, 2))
    assert first == again
    assert first["mttf"] != other["mttf"]


def test_progress_is_reported():
    seen = []
    with watching(lambda task, done, total: seen.append((str(task), done <= total))):
        solved(15, **STANDBY)
    assert set(seen) == {("Simulating", True)}


def test_the_long_run_of_a_worn_unit_depends_on_its_means():
    worn = weibull(4, 10, repair={"law": "lognormal", "mu": 0, "sigma": 0.5})
    result = solved(components={"e": worn}, structure="e", method="simulation", tolerance=0.01)
    errors = result.to_dict()["simulation"]["standard_errors"]
    up, down = 9.0640247706, 1.1331484531
    assert abs(result.steady.mean_up_time.value - up) < 4 * errors["steady.mean_up_time"]
    assert result.steady.unavailability.value == close(
        down / (up + down), 4 * result.solution.error
    )


def test_an_event_too_rare_to_be_seen_gets_no_number():
    model = make_model(components={"e": unit(1e-5, 1)}, structure="parallel(3 * e)")
    simulator = Simulator(PlantProcess(lay_out(model, expand(model))), 1, effort=2e6)
    answer = simulator.answer(Wanted((10.0,)))
    assert not answer.trusted().keys() & {MTTF, Key("unreliability", 0), Key("unavailability")}
    assert {"not_converged", "too_rare_to_simulate"} <= {one.code for one in remarks(answer, None)}
