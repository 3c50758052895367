"""The questions of tests/golden/README.md, put to the reader of each kind of blob."""

from ipaddress import ip_address

import notation
from ranges import Ranges
from reader import EXACT, STRING_FORM, Table, wrap
from routes import Routes
from symbols import Symbols


class Questions:
    """Each `ask_NAME` takes the words after NAME in a question, and returns the words of the answer.

    `walk` makes more checks from all that a blob stores, listed in its answers or not: it yields what is expected, a
    function that must return that, and its argument.
    """

    def __init__(self, blob, facts):
        self.blob = self.open(blob)
        self.key, self.value = notation.parse_type(facts["key"]), notation.parse_type(facts["value"])

    def header(self):
        return notation.tag(notation.unpacked(self.key)), notation.tag(self.value), self.form()

    def answer(self, question):
        verb, *words = question.split(" ")
        return " ".join("absent" if word is None else str(word) for word in getattr(self, "ask_" + verb)(*words))

    def ask_len(self):
        return [self.blob.count]


class TableQuestions(Questions):
    open = Table

    def form(self):
        return notation.form(self.key)

    def find(self, words):
        return self.blob.find(notation.key_parts(self.key, words))

    def stored_key(self, row):
        return notation.key_words(self.key, self.blob.key(row))

    def stored_value(self, row):
        return notation.value_words(self.value, self.blob.value(row))

    def ask_get(self, *words):
        row = self.find(words)
        return [None] if row is None else [row, *self.stored_value(row)]

    def ask_row(self, row):
        row = int(row)
        return [None] if row >= self.blob.count else self.stored_key(row) + self.stored_value(row)

    def ask_digest(self, count):
        rows = [self.find([str(key)]) for key in range(int(count))]
        if sorted(rows) != list(range(self.blob.count)):
            raise ValueError("the keys do not have one row each")
        digest = 0
        for row in rows:
            digest = wrap(31 * digest + row)
        return [digest]

    def walk(self):
        if self.blob.check == EXACT:
            for row in range(self.blob.count):
                yield row, self.find, self.stored_key(row)


class RouteQuestions(Questions):
    open = Routes

    def form(self):
        return 0

    def words(self, routes):
        return [word for prefix, value in routes for word in (prefix, *notation.value_words(self.value, value))]

    def ask_longest(self, address):
        route = self.blob.longest(ip_address(address))
        return self.words([route]) if route else [None]

    def ask_matches(self, address):
        return self.words(self.blob.matches(ip_address(address)))

    def ask_routes(self):
        return self.words(self.blob.routes())

    def walk(self):
        """At both ends of each route, the search must agree with a plain scan."""
        routes = sorted(self.blob.routes(), key=lambda route: -route[0].prefixlen)
        for address in [prefix[end] for prefix, _ in routes for end in (0, -1)]:
            holding = [route for route in routes if address in route[0]]
            yield holding[0], self.blob.longest, address
            yield holding, self.blob.matches, address


class RangeQuestions(Questions):
    open = Ranges

    def form(self):
        return 20 if self.key.name == "ip" else max(4, notation.fixed_size(self.key))

    def words(self, found):
        def key_word(size, number):
            if self.key.name in ("ip", "ipv6"):
                return notation.string_word(self.key.name, number.to_bytes(size, "big"))
            return notation.number_word(self.key.name, number)

        return [key_word(*found[0]), key_word(*found[1]), *notation.value_words(self.value, found[2])]

    def ask_len(self):
        return [len(self.blob.ranges())]

    def ask_range(self, word):
        data = notation.key_parts(self.key, [word])[-1].data
        found = self.blob.find((max(4, len(data)), int.from_bytes(data, "big")))
        return self.words(found) if found else [None]

    def ask_ranges(self):
        return [word for found in self.blob.ranges() for word in self.words(found)]

    def walk(self):
        for found in self.blob.ranges():
            yield found, self.blob.find, found[0]
            yield found, self.blob.find, found[1]


def quoted(text):
    return None if text is None else notation.string_word("str", text)


class SymbolQuestions(Questions):
    open = Symbols

    def form(self):
        return STRING_FORM

    def ask_len(self):
        return [self.blob.rows]

    def ask_name(self, name):
        (part,) = notation.key_parts(notation.parse_type("str"), [name])
        found = self.blob.named(part.data)
        return [word for one in found for word in (one.address, one.size, one.traits, quoted(one.module))]

    def ask_address(self, address):
        return [word for symbol, offset in self.blob.locate(int(address)) for word in (quoted(symbol.name), offset)]

    def ask_symbols(self):
        return [word for symbol in self.blob.by_place() for word in (quoted(symbol.name), symbol.address)]

    def is_found(self, symbol):
        return symbol in self.blob.named(symbol.name) and (symbol, 0) in self.blob.locate(symbol.address)

    def walk(self):
        if self.blob.check == EXACT:
            for row in range(self.blob.rows):
                yield True, self.is_found, self.blob.symbol(row)


KINDS = {questions.open.KIND: questions for questions in (TableQuestions, RangeQuestions, RouteQuestions, SymbolQuestions)}
