"""Blocks that every kind of report has."""

from collections.abc import Iterable, Sequence

from relstats.messages import Note, counted, msg
from relstats.report.document import Block, Heading, Paragraph


def warnings_of(notes: Iterable[Note], most: int = 5) -> list[Block]:
    """The warnings that belong beside a conclusion."""
    warnings = [note for note in _distinct(notes) if note.level == "warning"]
    blocks: list[Block] = [Paragraph(note.message, "warning") for note in warnings[:most]]
    if len(warnings) > most:
        more = counted(
            "{count} more warning is among the notes of the report.",
            "{count} more warnings are among the notes of the report.",
            len(warnings) - most,
        )
        blocks.append(Paragraph(more, "remark"))
    return blocks


def notes_blocks(notes: Iterable[Note], most: int = 200) -> list[Block]:
    """Every assumption and warning under a heading, the warnings first."""
    ordered = sorted(_distinct(notes), key=lambda note: note.level != "warning")
    if not ordered:
        return []
    blocks: list[Block] = [Heading(msg("Assumptions and warnings"))]
    for note in ordered[:most]:
        blocks.append(Paragraph(note.message, "warning" if note.level == "warning" else "item"))
    if len(ordered) > most:
        more = counted(
            "{count} more note is in the output of --json.",
            "{count} more notes are in the output of --json.",
            len(ordered) - most,
        )
        blocks.append(Paragraph(more, "remark"))
    return blocks


def _distinct(notes: Iterable[Note]) -> Sequence[Note]:
    return list({note.text: note for note in notes}.values())
