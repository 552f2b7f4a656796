"""Seeded versions and ranges. Numbers are small so that versions often land on a range's bounds."""

import random

IDENTIFIERS = ["0", "1", "2", "10", "a", "b", "rc", "beta", "A", "-", "1a", "a-1", "x", "1e5", "dev"]
OPERATORS = ["", "", "=", "<", "<=", ">", ">=", ">=", "^", "^", "~", "~>"]
NOISE = [
    *"0019..--++vV=xX*<>^~|a_, ",
    *["  ", " - ", "||", "\t", "\n", "\xa0", "\ufeff", "\u2003", "\x1c", "\x85", "\u0663", "\xb2", "\u212a"],
    *["9007199254740991", "9007199254740992", "0.0.0", "-0", "+b.1"],
]


class Inputs(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def number(self):
        return str(self.choice([0, 0, 0, 1, 1, 1, 2, 2, 3, 10, 1234]))

    def dotted(self):
        return ".".join(self.choices(IDENTIFIERS, k=self.choice([1, 1, 2, 2, 3])))

    def version(self, build=0.1):
        text = ".".join(self.number() for _ in range(3))
        text += f"-{self.dotted()}" * self.chance(0.35)
        return text + f"+{self.dotted()}" * self.chance(build)

    def partial(self):
        if self.chance(0.6):
            return self.version(build=0.03)
        numbers = [self.number() for _ in range(self.choice([0, 1, 1, 1, 2, 2, 2]))]
        wildcards = self.randint(0 if numbers else 1, 3 - len(numbers))
        return ".".join(numbers + self.choices("xX*", k=wildcards))

    def term(self):
        return self.choice(OPERATORS) + " " * self.chance(0.1) + "v" * self.chance(0.05) + self.partial()

    def alternative(self):
        if self.chance(0.15):
            return f"{self.partial()} - {self.partial()}"
        return " ".join(self.term() for _ in range(self.choice([1, 1, 1, 2, 2, 3])))

    def range(self):
        return self.choice([" || ", "||"]).join(
            self.alternative() for _ in range(self.choice([1, 1, 1, 2, 3]))
        )

    def messy(self, text, probability=0.5):
        """The text, perhaps with a few characters added, dropped or replaced."""
        while self.chance(probability):
            at = self.choice([0, len(text), *self.choices(range(len(text) + 1), k=4)])
            text = text[:at] + self.choice(NOISE) * self.chance(0.8) + text[at + self.chance(0.3) :]
        return text

    def options(self, *names):
        return {name: True for name in names if self.chance(0.35)}
