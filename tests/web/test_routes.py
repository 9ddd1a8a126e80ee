"""Addresses that bookmarks and scripts rely on. One may be added here, but none taken away."""

from unittest.mock import Mock

from relstats.web.app import Site, create_app
from relstats.web.pool import Pool
from relstats.web.tasks import TASKS


def test_the_routes():
    rules = create_app(Site(8270, 1), Mock(Pool)).url_map.iter_rules()
    routes = {(method, rule.rule) for rule in rules for method in rule.methods & {"GET", "POST"}}
    assert routes == {
        ("GET", "/"),
        ("GET", "/static/<name>"),
        ("GET", "/examples/<name>"),
        ("GET", "/reports/<key>/report.<file_format>"),
        ("POST", "/preview"),
        ("POST", "/text"),
        ("POST", "/run/<name>"),
    }


def test_the_names_of_the_jobs():
    plans = {f"plan-{kind}" for kind in ("mtbf", "reliability", "demonstration", "precision")}
    assert set(TASKS) == {"analyze", "system", "allocate", "accept", *plans}
