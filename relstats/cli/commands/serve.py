"""`relstats serve`: the same jobs in a local web page."""

import threading
from typing import Annotated

import typer

from relstats.cli.running import print_text, speaking
from relstats.messages import msg


def serve(
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help="Default: 8270, or else any free port."),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in the default browser.")] = True,
    lang: Annotated[
        str | None, typer.Option(metavar="en|ru|uk", help="Default: the browser's language.")
    ] = None,
    upload_limit: Annotated[
        int, typer.Option(metavar="MB", min=1, help="The most that one job may upload.")
    ] = 100,
    time_limit: Annotated[
        int, typer.Option(metavar="SECONDS", min=1, help="A job that runs longer is stopped.")
    ] = 300,
) -> None:
    """The same jobs in a web page that only this computer can open."""
    import webbrowser

    from relstats.report.language import wording_for
    from relstats.web.server import Server

    with speaking(lang or "en") as wording:
        server = Server(port, upload_limit, time_limit, wording_for(lang).code if lang else None)
    print_text(wording.say(msg("The page is at {address}", address=server.address)))
    print_text(wording.say(msg("Keep this window open while you work. Ctrl+C stops the server.")))
    if browser:
        # A browser that runs in the terminal would hold this thread until it is closed.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    server.run()


def register(app: typer.Typer) -> None:
    app.command()(serve)
