"""Worked examples of repair crews, queues, loads and dynamic fault trees."""

from relstats.examples.example import Example
from relstats.messages import msg

EXAMPLES = (
    Example(
        "birth_death",
        msg("Six machines and their fitters: how many stand, and how many wait (made up)"),
        ("birth_death.yaml",),
        "relstats system birth_death.yaml --time 8 -o birth_death_report.html",
    ),
    Example(
        "erlang_loss",
        msg("Erlang's loss system, given state by state (made up)"),
        ("erlang_loss.yaml",),
        "relstats system erlang_loss.yaml --time 0.5 -o erlang_loss_report.html",
    ),
    Example(
        "erlang_queue",
        msg("Erlang's queue: three crews, and a limited number of places to wait (made up)"),
        ("erlang_queue.yaml",),
        "relstats system erlang_queue.yaml -o erlang_queue_report.html",
    ),
    Example(
        "many_pairs",
        msg("A hundred pairs and one crew: how a graph that is cut too early misleads (made up)"),
        ("many_pairs.yaml",),
        "relstats system many_pairs.yaml --truncate 5 -o many_pairs_report.html",
    ),
    Example(
        "generator_transfer",
        msg("Weibull lives, repair and an idle switch: which cause of failure leads (made up)"),
        ("generator_transfer.yaml",),
        "relstats system generator_transfer.yaml --time 2000 --set k=0,0.2,0.4,0.6,0.8,1"
        " -o generator_transfer_report.html",
    ),
    Example(
        "dynamic_tree",
        msg("A Galileo fault tree with a shared spare, a trigger and a priority-AND (made up)"),
        ("cooling_loops.dft",),
        "relstats system cooling_loops.dft --time 2000 -o cooling_loops_report.html",
    ),
)
