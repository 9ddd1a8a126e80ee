"""The worked examples and blank workbooks, as the page offers them."""

import base64
import tempfile
from pathlib import Path

from relstats.examples.catalogue import all_examples, copy_example
from relstats.examples.example import Example
from relstats.messages import Wording
from relstats.web.command_line import form_of
from relstats.web.task import Task
from relstats.web.tasks import TASKS


def examples_of(task: Task, blank: bool) -> list[Example]:
    return [
        example
        for example in all_examples().values()
        if task_of(example) is task and example.name.startswith("blank") == blank
    ]


def task_of(example: Example) -> Task:
    return next(
        task for task in TASKS.values() if example.command.startswith(f"relstats {task.command} ")
    )


def opened(example: Example, wording: Wording) -> dict[str, object]:
    """Its files, the main one first, and the fields of its form."""
    with tempfile.TemporaryDirectory() as folder:
        files = [
            {"name": path.name, "content": base64.b64encode(path.read_bytes()).decode()}
            for path in copy_example(example, Path(folder), wording)
        ]
    return {"files": files, "fields": form_of(task_of(example), example.command)}
