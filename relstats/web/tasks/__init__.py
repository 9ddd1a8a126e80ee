"""The jobs of the page, each with the options of its command."""

from relstats.web.tasks.analysis import ANALYZE
from relstats.web.tasks.plans import ACCEPT, PLANS
from relstats.web.tasks.systems import ALLOCATE, SYSTEM

TASKS = {task.name: task for task in (ANALYZE, SYSTEM, ALLOCATE, *PLANS, ACCEPT)}
