"""The words of the page that belong to no field. Templates and scripts hold none of their own."""

from collections.abc import Sequence

from relstats.messages import Message, msg
from relstats.readers.quoting import quoted

LANGUAGE_NAMES = {"en": "English", "ru": "Русский", "uk": "Українська"}

WORDS = {
    "title": msg("relstats: reliability from test data"),
    "jobs": msg("Kind of calculation"),
    "language": msg("Language"),
    "plans": msg("Test plan"),
    "privacy": msg("Your files stay on this computer, and are forgotten when the server stops."),
    "no_script": msg("This page needs JavaScript. Turn it on for this address."),
    "choose_file": msg("Choose a file"),
    "choose_files": msg("Choose files"),
    "paste": msg("Paste cells from Excel"),
    "paste_here": msg("Copy the cells with their headers, and paste them here"),
    "paste_hint": msg("Excel copies numbers as it shows them. To keep every digit, drop the file."),
    "examples": msg("Examples and blank workbooks"),
    "worked": msg("Open an example"),
    "blanks": msg("Download a blank workbook"),
    "files": msg("Uploaded files"),
    "main": msg("main file"),
    "save": msg("Save a copy"),
    "remove": msg("Remove"),
    "editor": msg("Text of the main file"),
    "editor_hint": msg("Changes apply here only: use “Save a copy” to keep them. Ctrl+Enter runs."),
    "discard": msg("Your changes to the text are not saved. Discard them?"),
    "table": msg("The table as it was read"),
    "table_hint": msg("Check the role above each column, and correct it if it is wrong."),
    "reading": msg("Reading the file"),
    "row": msg("Row"),
    "remark": msg("Remark"),
    "role": msg("Role of the column"),
    "unused": msg("not used"),
    "reset_roles": msg("Find the roles afresh"),
    "where_hint": msg("Where no value of a column is ticked, all its values are used."),
    "other_filter": msg("Another condition, written as Column=value"),
    "other_failure": msg("Add a value that means a failure"),
    "settings": msg("Settings"),
    "required": msg("required"),
    "on_page": msg("On this page:"),
    "stop": msg("Stop the calculation"),
    "working": msg("Calculating"),
    "stopped": msg("The calculation was stopped."),
    "result": msg("Results"),
    "stale": msg("The input has changed since these results. Run the calculation again."),
    "download": msg("Download the report:"),
    "writing": msg("Writing the report"),
    "command": msg("The same from the command line"),
    "command_hint": msg(
        "Run it in the folder that holds the files. Save pasted or edited ones first."
    ),
    "copy_command": msg("Copy the command"),
    "copied": msg("The command is copied."),
    "offline": msg("The server does not answer. Start “relstats serve” again, then try once more."),
    "one_file": msg("Only one file is read here. Drop one at a time."),
    "unreadable": msg("The browser could not read this. Choose a file, not a folder."),
}


def too_large(megabytes: int) -> Message:
    return msg(
        "The files are larger than the page's limit of {limit} MB. Start the page with a higher "
        "one: {command}",
        limit=megabytes,
        command=f"relstats serve --upload-limit {megabytes * 5}",
    )


def unread(main: str | None, names: Sequence[str]) -> Message | None:
    """A second workbook may be a log or a new description, and only the user knows which."""
    caution = msg(
        "These results are for “{main}”. These files were not read: {names}. To run one of them, "
        "mark it as the main file.",
        main=main,
        names=quoted(names, most=len(names)),
    )
    return caution if names else None
