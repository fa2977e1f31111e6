"""The arithmetic that dependency and bracket scores share."""

from attrs import define


@define
class Tally:
    correct: int = 0
    gold: int = 0
    system: int = 0

    def add(self, correct: int, gold: int, system: int) -> None:
        self.correct += correct
        self.gold += gold
        self.system += system

    @property
    def f1(self) -> float:
        return percent(2 * self.correct, self.gold + self.system)

    def details(self) -> dict[str, float]:
        return {
            "gold": self.gold,
            "precision": percent(self.correct, self.system),
            "recall": percent(self.correct, self.gold),
            "f1": self.f1,
        }


def percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 2) if whole else 0.0
