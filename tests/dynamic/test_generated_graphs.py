"""Each rule of behaviour, on a case that can be worked on paper."""

import math

import numpy as np
import pytest
from scipy import stats

from relstats.messages import InputError
from tests.dynamic.plants import close, codes, solved, unit, values

PAIR = {"components": {"a": unit(1, 5), "b": unit(2, 7)}, "structure": "parallel(a, b)"}


def test_latest_failure_first():
    result = solved(repair={"crews": 1, "priority": "lifo"}, **PAIR)
    assert values(result.steady.states) == close(
        {
            "all working": 35 / 56,
            "in repair: a": 7 / 56,
            "in repair: b": 10 / 56,
            "in repair: a; waiting: b; system down": 2 / 56,
            "in repair: b; waiting: a; system down": 2 / 56,
        }
    )
    assert result.mttf.value == close(2.6)


def test_first_failure_first():
    result = solved(repair={"crews": 1}, **PAIR)
    assert result.steady.unavailability.value == close(11 / 151)
    assert result.steady.mean_up_time.value == close(20 / 9)


def test_the_first_in_a_listed_priority_never_waits():
    result = solved(repair={"crews": 1, "priority": ["b", "a"]}, **PAIR)
    shares = values(result.steady.states)
    assert sum(share for name, share in shares.items() if "repair: b" in name) == close(2 / 9)
    assert result.solution.state_count == 4


def test_a_series_that_stops():
    result = solved(
        components=PAIR["components"], structure="series(a, b)", repair={"when_down": "stop"}
    )
    assert result.steady.availability.value == close(1 / (1 + 1 / 5 + 2 / 7))


@pytest.mark.parametrize("priority", ["fifo", "lifo"])
def test_machines_and_crews_are_a_birth_death_chain(priority):
    count, crews = 60, 3
    result = solved(
        components={"m": unit(0.04, 1)},
        structure=f"k_of_n(55, {count} * m)",
        repair={"crews": crews, "priority": priority},
    )
    failed = np.arange(count + 1)
    shares = np.cumprod([1, *((count - failed[:-1]) * 0.04 / np.minimum(failed[1:], crews))])
    shares /= shares.sum()
    assert result.solution.state_count == count + 1
    assert result.steady.unavailability.value == close(shares[6:].sum())
    assert result.to_dict()["repair"] == close(
        {
            "crews": crews,
            "mean_failed": shares @ failed,
            "mean_in_repair": shares @ np.minimum(failed, crews),
            "mean_waiting": shares @ np.maximum(failed - crews, 0),
            "crew_utilisation": shares @ np.minimum(failed, crews) / crews,
        }
    )


def test_cold_standby_with_repair_is_erlangs_loss_system():
    result = solved(components={"line": unit(5, 2)}, structure="standby(12 * line)")
    assert result.steady.unavailability.value == close(
        stats.poisson.pmf(12, 2.5) / stats.poisson.cdf(12, 2.5)
    )
    assert result.solution.state_count == 13


def test_a_hundred_pairs_are_201_states():
    result = solved(
        components={"e": unit(0.01, 1)},
        structure="series(100 * parallel(2 * e))",
        repair={"crews": 1, "priority": "lifo", "when_down": "stop"},
    )
    halved = np.arange(101)
    up = np.cumprod([1, *(0.02 * (100 - halved[:-1]))])
    assert result.solution.state_count == 201
    assert result.steady.availability.value == close(up.sum() / (up @ (1 + 0.01 * halved)))
    assert len(result.steady.states) == 201


def test_a_rare_failure_keeps_its_digits():
    result = solved(1e6, components={"e": unit(1e-7, 1)}, structure="parallel(4 * e)")
    passage = mean = 0.0
    for failed in range(4):
        passage = (1 + failed * passage) / ((4 - failed) * 1e-7)
        mean += passage
    assert result.mttf.value == close(mean)
    assert result.points[0].unreliability.value == close(1e6 / mean, 1e-5)


@pytest.mark.parametrize("dormancy", [0, 0.3, 1])
def test_cold_warm_and_hot_standby(dormancy):
    result = solved(components={"e": unit(2, dormancy=dormancy)}, structure="standby(3 * e)")
    assert result.mttf.value == close(sum(1 / (2 + 2 * dormancy * left) for left in range(3)))


def test_each_switching_may_fail():
    result = solved(1.5, components={"e": unit(1)}, structure="standby(3 * e, switch=0.9)")
    assert result.points[0].reliability.value == close(math.exp(-1.5) * (1 + 1.35 + 1.35**2 / 2))


def test_a_failed_switch_is_down_until_the_repair():
    result = solved(components={"e": unit(1, 4)}, structure="standby(2 * e, switch=0)")
    assert result.steady.availability.value == close(0.8)


def test_one_failure_may_try_two_switches():
    result = solved(
        components={"bus": unit(1), "a": unit(0), "b": unit(0), "c": unit(0), "d": unit(0)},
        structure="parallel(standby(a, b, switch=0.9), standby(c, d, switch=0.8))",
        triggers={"bus": ["a", "c"]},
        times=1,
    )
    assert result.points[0].unreliability.value == close(0.1 * 0.2 * -math.expm1(-1))


def test_a_shared_spare_goes_to_the_first_that_needs_it():
    result = solved(
        components={"a": unit(1), "b": unit(1), "s": unit(1)},
        structure="series(standby(a, s), standby(b, s))",
    )
    assert result.mttf.value == close(1 / 2 + 1 / 2)


def test_a_shared_spare_is_handed_on_after_a_repair():
    result = solved(
        components={"a": unit(1, 3), "b": unit(2, 3), "s": unit(0)},
        structure="series(standby(a, s), standby(b, s))",
        method="markov",
    )
    assert result.steady.unavailability.value == close(1 / 4 * 2 / 5)


def test_load_sharing():
    result = solved(
        components={"a": unit(1), "b": unit(1)},
        structure="parallel(a, b)",
        loads=[
            {"component": "a", "factor": 5, "while_down": "b"},
            {"component": "b", "factor": 5, "while_down": "a"},
        ],
        times=1,
    )
    assert result.mttf.value == close(1 / 2 + 1 / 5)
    assert list(result.points[0].states) == ["all working", "failed: a/b", "system failed"]


def test_a_triggered_item_can_be_repaired_while_its_trigger_is_down():
    result = solved(
        components={"a": unit(1, 2), "b": unit(0, 3)}, failure="b", triggers={"a": ["b"]}
    )
    # Against 1 for "both work": 5·both = 1 + only_b, 2·only_a = 3·both and 4·only_b = 2·both.
    both, only_a, only_b = 4 / 18, 6 / 18, 2 / 18
    assert result.steady.unavailability.value == close(
        (both + only_b) / (1 + both + only_a + only_b)
    )


def test_priority_and_with_repair_follows_the_latest_failures():
    result = solved(components=PAIR["components"], failure="pand(a, b)")
    # Looking back from a moment when both are down, b must be the first to have been up.
    assert result.steady.unavailability.value == close(1 / 6 * 2 / 9 * 7 / 12)


def test_reliability_of_a_tree_that_can_come_back():
    result = solved(
        1, components={"a": unit(1), "b": unit(2)}, failure="xor(a, b)", method="markov"
    )
    a, b = -math.expm1(-1), -math.expm1(-2)
    assert result.points[0].reliability.value == close(math.exp(-3))
    assert result.points[0].unavailability.value == close(a * (1 - b) + b * (1 - a))


def test_a_network_by_its_state_graph():
    result = solved(
        1,
        components={name: unit(1) for name in "abcde"},
        structure="network(link(in, x, a), link(in, y, b), link(x, y, c), link(x, out, d),"
        " link(y, out, e))",
        method="markov",
    )
    assert result.mttf.value == close(49 / 60)


def test_causes_are_read_at_the_first_failure_and_may_overlap():
    result = solved(
        1e3,
        components={"a": unit(1), "b": unit(2), "c": unit(3)},
        failure="or(a, and(b, c))",
        causes={"single": "a", "double": "and(b, c)", "b_is_down": "b"},
    )
    double = 2 / 6 * 3 / 4 + 3 / 6 * 2 / 3
    expected = {"single": 1 - double, "double": double, "b_is_down": double + 2 / 6 / 4}
    assert values(result.points[0].causes) == close(expected)


def test_independent_parts_are_solved_apart():
    result = solved(
        2,
        components={"e": unit(0.1), "relay": {"reliability": 0.99}},
        structure="series(relay, k_of_n(38, 40 * standby(3 * e)))",
    )
    part = stats.gamma.sf(2, 3, scale=10)
    assert result.points[0].reliability.value == close(0.99 * stats.binom.sf(37, 40, part))
    assert [(one["copies"], one["state_count"]) for one in result.to_dict()["parts"]] == [(40, 4)]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"structure": "series(standby(a, b), standby(a, c))"}, "“a” is the first member of both"),
        ({"structure": "standby(a, a)"}, "“a” is listed twice"),
        ({"triggers": {"a": ["a"]}}, "its own trigger"),
        ({"loads": [{"component": "a", "factor": 2, "while_down": "a"}]}, "itself is down"),
        (
            {"loads": [{"component": "a", "factor": k, "while_up": "b"} for k in (2, 3)]},
            "contradict each other",
        ),
    ],
)
def test_contradictory_rules_are_named(keys, words):
    with pytest.raises(InputError, match=words):
        solved(
            **{"components": dict.fromkeys("abc", unit(1)), "structure": "standby(a, b, c)"} | keys
        )


def test_a_priority_without_shared_crews_is_pointed_out():
    assert "priority_unused" in codes(solved(repair={"priority": "lifo"}, **PAIR))


def test_a_model_without_time_has_one_point_and_no_mean():
    components = {"a": {"reliability": 0.9}, "b": {"reliability": 0.8}}
    result = solved(components=components, structure="standby(a, b, switch=0.5)")
    ((time, failed),) = [(point.time, point.unreliability.value) for point in result.points]
    assert (time, failed, result.mttf) == (None, close(0.1 * 0.6), None)


def test_a_mean_beyond_the_largest_number_is_not_called_infinite():
    result = solved(components={"e": unit(1e-9, 1)}, structure="standby(60 * e)")
    assert (result.mttf, codes(result)) == (None, ["not_converged"])
