"""The one grammar of structures and of arithmetic. Text is parsed, and never run."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from relstats.messages import InputError, Message, msg
from relstats.system.limits import MAX_NESTING


@dataclass(frozen=True)
class Numeral:
    text: str


@dataclass(frozen=True)
class Symbol:
    name: str
    attribute: str | None = None


@dataclass(frozen=True)
class Call:
    word: str
    arguments: tuple["Term", ...]
    options: tuple[tuple[str, "Term"], ...] = ()


@dataclass(frozen=True)
class Operation:
    """`first`, and then each (sign, term) from left to right."""

    first: "Term"
    rest: tuple[tuple[str, "Term"], ...]


Term = Numeral | Symbol | Call | Operation

_PLAIN_NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_SAME_SIGNS = {"**": "^", "×": "*", "·": "*", "−": "-", "–": "-", ";": ","}


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


class Grammar:
    """Knows a model's names, so that "P-101" and "main pump" need no quotes."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        odd = [n for n in names if not (_PLAIN_NAME.fullmatch(n) or re.fullmatch(_NUMBER, n))]
        known = "|".join(map(re.escape, sorted(odd, key=len, reverse=True))) or "(?!)"
        self._token = re.compile(
            rf"(?P<known>(?:{known})(?!\w))|(?P<number>{_NUMBER}(?!\w))|(?P<name>\w+)"
            r"""|(?P<quoted>"[^"]+"|'[^']+'|«[^»]+»|“[^”]+”)|(?P<sign>\*\*|\S)"""
        )

    def parse(self, text: str) -> Term:
        tokens = []
        for match in self._token.finditer(text):
            kind, found = str(match.lastgroup), match.group()
            if kind == "sign":
                found = _SAME_SIGNS.get(found, found)
            elif kind != "number":
                kind, found = "name", found[1:-1] if kind == "quoted" else found
            tokens.append(_Token(kind, found, match.start()))
        return _Parser(text, [*tokens, _Token("end", "", len(text))]).whole()


class _Parser:
    def __init__(self, text: str, tokens: list[_Token]) -> None:
        self.text, self.tokens = text, tokens
        self.at = self.depth = 0

    def whole(self) -> Term:
        term = self._sum()
        if self.tokens[self.at].kind == "end":
            return term
        if self._peek(",") and self.tokens[self.at - 1].kind == "number":
            raise InputError(
                msg(
                    "“{text}” has a comma. Write decimals with a point, and no separators of "
                    "thousands.",
                    text=self.text[:40],
                )
            )
        raise InputError(self._unexpected())

    def _sum(self) -> Term:
        first, rest = self._product(), []
        while sign := self._take("+", "-"):
            rest.append((sign, self._product()))
        return Operation(first, tuple(rest)) if rest else first

    def _product(self) -> Term:
        first, rest = self._signed(), []
        while sign := self._take("*", "/"):
            rest.append((sign, self._signed()))
        return Operation(first, tuple(rest)) if rest else first

    def _signed(self) -> Term:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(
                msg(
                    "Brackets may nest at most {limit} deep. Give the inner parts names under "
                    "“blocks”.",
                    limit=MAX_NESTING,
                )
            )
        term: Term
        if sign := self._take("+", "-"):
            term = Operation(Numeral("0"), ((sign, self._signed()),))
        else:
            term = self._atom()
            if self._take("^"):
                term = Operation(term, (("^", self._signed()),))
        self.depth -= 1
        return term

    def _atom(self) -> Term:
        if self._take("("):
            term = self._sum()
            self._close()
            return term
        kind, text, _ = self.tokens[self.at]
        if kind not in ("name", "number"):
            raise InputError(self._unexpected())
        self.at += 1
        if kind == "number":
            return Numeral(text)
        if self._take("("):
            return self._call(text)
        if self._peek(".") and self.tokens[self.at + 1].kind == "name":
            self.at += 2
            return Symbol(text, self.tokens[self.at - 1].text)
        return Symbol(text)

    def _call(self, word: str) -> Call:
        arguments, options = [], []
        while not self._peek(")"):
            if self.tokens[self.at].kind == "name" and self._peek("=", 1):
                self.at += 2
                options.append((self.tokens[self.at - 2].text, self._sum()))
            else:
                arguments.append(self._sum())
            if not self._take(","):
                break
        self._close()
        return Call(word, tuple(arguments), tuple(options))

    def _close(self) -> None:
        if not self._take(")"):
            raise InputError(self._unexpected())

    def _peek(self, sign: str, ahead: int = 0) -> bool:
        return self.tokens[self.at + ahead][:2] == ("sign", sign)

    def _take(self, *signs: str) -> str | None:
        kind, text, _ = self.tokens[self.at]
        if kind != "sign" or text not in signs:
            return None
        self.at += 1
        return text

    def _unexpected(self) -> Message:
        kind, text, position = self.tokens[self.at]
        around = self.text[max(0, position - 30) : position + 15].strip()
        if kind == "end":
            return msg(
                "“{text}” ends too early: a closing bracket or a value is missing. Inside the "
                "braces of YAML, put quotes around a text that has commas.",
                text=around,
            )
        return msg(
            "“{found}” was not expected in “{text}”. Check the commas and brackets.",
            found=text,
            text=around,
        )
