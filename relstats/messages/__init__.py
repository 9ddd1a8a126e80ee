"""Sentences as data: an English template with fields, translated only where it is shown."""

from relstats.messages.message import ENGLISH, Message, Text, Wording, counted, msg
from relstats.messages.numbers import format_number
from relstats.messages.problems import InputError, Level, Note, Place, nearest_spelling

__all__ = [
    "ENGLISH",
    "InputError",
    "Level",
    "Message",
    "Note",
    "Place",
    "Text",
    "Wording",
    "counted",
    "format_number",
    "msg",
    "nearest_spelling",
]
