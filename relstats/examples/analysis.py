"""Worked examples of `relstats analyze` on plain tables of lives."""

from relstats.examples.example import Example
from relstats.messages import msg

EXAMPLES = (
    Example(
        "generator_fans",
        msg("70 diesel generator fans, 12 of them failed (Nelson, 1982)"),
        ("generator_fans.csv",),
        "relstats analyze generator_fans.csv --input-unit h -o fans.xlsx",
    ),
    Example(
        "part_cracks",
        msg("167 parts inspected eight times for cracks (Meeker and Escobar, 1998)"),
        ("part_cracks.csv",),
        "relstats analyze part_cracks.csv --input-unit d -o cracks.xlsx",
    ),
    Example(
        "v_belts",
        msg("Handbook example: 40 drive belts, counted by interval"),
        ("v_belts.csv",),
        "relstats analyze v_belts.csv --law normal --method moments -o belts.xlsx",
    ),
    Example(
        "wear_out",
        msg("Handbook example: 23 failures by wear"),
        ("wear_out.csv",),
        "relstats analyze wear_out.csv --select order -o wear.xlsx",
    ),
    Example(
        "random_failures",
        msg("Handbook example: 28 sudden failures"),
        ("random_failures.csv",),
        "relstats analyze random_failures.csv --select order --time 10 -o sudden.xlsx",
    ),
)
