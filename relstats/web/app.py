"""The routes. Whatever reads a user's file runs in a worker, under the time limit."""

import json
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from flask import Flask, Response, abort, request, send_from_directory
from flask.typing import ResponseReturnValue

from relstats.examples.catalogue import all_examples
from relstats.messages import InputError, msg
from relstats.readers.limits import MEGABYTE
from relstats.report.language import LANGUAGES, wording_for
from relstats.web import examples, guards, jobs, table_view, views, words
from relstats.web.command_line import command_words, joined
from relstats.web.fields import Field
from relstats.web.pool import Pool
from relstats.web.problems import FILES, Problem, problem_of
from relstats.web.shelf import Shelf
from relstats.web.task import Task, read_form
from relstats.web.tasks import TASKS
from relstats.web.tasks.analysis import ANALYZE
from relstats.web.tasks.plans import PLANS
from relstats.web.uploads import main_file, uploaded_files
from relstats.web.worker import Progress

_OFFICE = "application/vnd.openxmlformats-officedocument"
_DOWNLOADS = {
    "xlsx": ("Excel", f"{_OFFICE}.spreadsheetml.sheet"),
    "docx": ("Word", f"{_OFFICE}.wordprocessingml.document"),
    "pdf": ("PDF", "application/pdf"),
    "html": ("HTML", "text/html"),
    "json": ("JSON", "application/json"),
}
# Windows takes these from its registry, where they are often wrong.
_ASSETS = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FORM_BYTES = MEGABYTE


@dataclass(frozen=True)
class Site:
    """With no `lang`, the page speaks the browser's language."""

    port: int
    upload_megabytes: int
    lang: str | None = None

    @property
    def request_bytes(self) -> int:
        return self.upload_megabytes * MEGABYTE + _FORM_BYTES


@dataclass(frozen=True)
class _Submission:
    files: Mapping[str, bytes]
    main: str | None
    values: Mapping[str, Any]


class _RefusedError(Exception):
    def __init__(self, problems: Sequence[Problem], status: int = 422) -> None:
        self.problems, self.status = problems, status


def create_app(site: Site, pool: Pool) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = site.request_bytes
    app.before_request(partial(guards.check_request, site.port))
    app.after_request(guards.add_headers)
    routes = _Routes(site, pool)
    app.get("/")(routes.page)
    app.get("/static/<name>")(routes.asset)
    app.get("/examples/<name>")(routes.example)
    app.get("/reports/<key>/report.<file_format>")(routes.report)
    app.post("/preview")(routes.preview)
    app.post("/text")(routes.text)
    app.post("/run/<name>")(routes.run)
    app.register_error_handler(_RefusedError, routes.refuse)
    app.register_error_handler(413, routes.refuse_size)
    return app


class _Routes:
    def __init__(self, site: Site, pool: Pool) -> None:
        self._site, self._pool, self._shelf = site, pool, Shelf()

    @property
    def _lang(self) -> str:
        if (asked := request.args.get("lang")) in LANGUAGES:
            return str(asked)
        spoken = (tag[:2].lower() for tag in request.accept_languages.values())
        return self._site.lang or next((tag for tag in spoken if tag in LANGUAGES), "en")

    def page(self) -> str:
        return views.html(
            "page.html",
            self._lang,
            tasks=list(TASKS.values()),
            plans=PLANS,
            examples_of=examples.examples_of,
            languages=words.LANGUAGE_NAMES,
            upload_bytes=self._site.upload_megabytes * MEGABYTE,
            too_large=words.too_large(self._site.upload_megabytes),
        )

    def asset(self, name: str) -> Response:
        return send_from_directory("static", name, mimetype=_ASSETS.get(PurePosixPath(name).suffix))

    def example(self, name: str) -> ResponseReturnValue:
        return examples.opened(all_examples().get(name) or abort(404), wording_for(self._lang))

    def preview(self) -> ResponseReturnValue:
        fields = ANALYZE.reading_fields
        given = self._submission(fields, needs_file=True)
        view = self._answer(partial(jobs.preview, given.files, str(given.main), given.values))
        page = views.html(
            "table.html",
            self._lang,
            view=view,
            chosen=given.values,
            choices=view.choices(given.values),
            filters=view.filters(given.values),
            fields={field.name: field for field in fields},
            roles=table_view.ROLE_LABELS,
            found_roles=table_view.FOUND_ROLE_LABELS,
        )
        return {"html": page}

    def text(self) -> ResponseReturnValue:
        given = self._submission((), needs_file=True)
        return {"text": self._answer(partial(jobs.decode, given.files, str(given.main)))}

    def run(self, name: str) -> Response:
        """A line of JSON for each tick. Once the browser stops listening, the job is stopped."""
        task = TASKS.get(name) or abort(404)
        given = self._submission(task.fields, task.needs_file)
        lines = _as_lines(self._replies(task, given, self._lang), self._lang)
        return Response(lines, mimetype="application/x-ndjson")

    def report(self, key: str, file_format: str) -> Response:
        _, mimetype = _DOWNLOADS.get(file_format) or abort(404)
        if (report := self._shelf.get(key)) is None:
            gone = msg("These results are no longer kept. Run the calculation again.")
            raise _RefusedError([Problem(gone)], 404)
        content = {"html": report.html, "json": report.json}.get(file_format) or self._answer(
            partial(jobs.write, report.document, file_format, report.lang)
        )
        policy = {"Content-Security-Policy": guards.REPORT_POLICY}
        return Response(content, mimetype=mimetype, headers=policy)

    def refuse(self, error: _RefusedError) -> ResponseReturnValue:
        return views.refusal(error.problems, self._lang), error.status

    def refuse_size(self, _: Exception) -> ResponseReturnValue:
        problem = Problem(words.too_large(self._site.upload_megabytes), FILES)
        return views.refusal([problem], self._lang), 413

    def _submission(self, fields: Sequence[Field], needs_file: bool) -> _Submission:
        mark = wording_for(self._lang).decimal_mark
        values, faults = read_form(fields, request.form.to_dict(flat=False), mark)
        problems = [Problem(message, name) for name, message in faults.items()]
        try:
            files = uploaded_files(request.files.getlist("file"))
            main = main_file(files, request.form.get("main"), needs_file)
        except InputError as error:
            raise _RefusedError([Problem(error.message, FILES), *problems]) from None
        if problems:
            raise _RefusedError(problems)
        return _Submission(files, main, values)

    def _answer(self, job: Callable[[], Any]) -> Any:
        try:
            return self._pool.run(job)
        except InputError as error:
            raise _RefusedError([Problem(error.message, FILES)]) from None

    def _replies(
        self, task: Task, given: _Submission, lang: str
    ) -> Generator[Progress | Mapping[str, object], None, None]:
        job = partial(jobs.run, task.name, given.files, given.main, given.values, lang)
        try:
            report = yield from self._pool.follow(job)
        except InputError as error:
            yield views.refusal([problem_of(error, given.main, task.fields)], lang, task.fields)
            return
        stem = PurePosixPath(given.main).stem if given.main and task.needs_file else task.name
        name = f"{stem}_report"
        command = command_words(task, given.main, given.values, lang, f"{name}.xlsx")
        page = views.html(
            "result.html",
            lang,
            address=f"/reports/{self._shelf.put(report)}/report",
            name=name,
            formats={ending: label for ending, (label, _) in _DOWNLOADS.items()},
            command=joined(command),
            has_files=bool(given.files),
            caution=words.unread(given.main, report.unread_files),
        )
        yield {"html": page}


def _as_lines(
    replies: Generator[Progress | Mapping[str, object], None, None], lang: str
) -> Iterator[str]:
    with closing(replies):
        for reply in replies:
            if isinstance(reply, Progress):
                task = wording_for(lang).say(reply.task or words.WORDS["working"])
                reply = {"progress": task, "share": reply.share}
            yield json.dumps(reply) + "\n"
