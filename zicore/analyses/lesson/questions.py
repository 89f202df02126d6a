"""The question that ends each step. They ask about ideas, so they hold on any network."""

from typing import NamedTuple


class Question(NamedTuple):
    text: str
    options: tuple[str, ...]
    right: int
    why: str


QUESTIONS = {
    "1": Question(
        "Two schools have as many pupils and as many contacts. In one, far fewer pairs met. "
        "What must be true there?",
        (
            "Its pupils are less active",
            "The pairs that met did so more often",
            "Its records are incomplete",
        ),
        1,
        "The number of contacts is the same. If they fall on fewer pairs, each of those pairs "
        "gets more of them. A network can be sparse and busy at once.",
    ),
    "2": Question(
        "If contacts fell on pairs at random and we kept watching for ever, what share of pairs "
        "would have met in the end?",
        ("About half", "As many as in the real school", "All of them"),
        2,
        "Every new contact has some chance of landing on any pair that is still empty, so none "
        "stays empty for ever. The real curve rises more slowly, because contacts keep returning "
        "to the same pairs. That does not tell where it would end.",
    ),
    "3": Question(
        "You halve q and double λ. What happens?",
        (
            "As many contacts as before, on fewer pairs",
            "Half as many contacts",
            "Nothing: the two changes cancel",
        ),
        0,
        "The mean count is q times λ, which stays. But only half as many pairs roll the die. That "
        "is why two numbers can match both the contacts and the links, and one cannot.",
    ),
    "4": Question(
        "Two popular pupils in one class did not meet all week. Which model finds that the least "
        "surprising?",
        ("DCSBM, since it knows both are popular", "zi-DCSBM", "SBM, since it knows their class"),
        1,
        "Popularity and a shared class both raise a pair's rate, and a high rate makes a zero "
        "nearly impossible. Of these three, only the one with a coin lets such a pair stay empty.",
    ),
    "5": Question(
        "The chance for each contact is high. On which network does a cold reach more people: "
        "100 contacts on 10 links, or on 100 links?",
        ("On 10 links", "No difference", "On 100 links"),
        2,
        "A link can pass it on only once, so further contacts on that link are wasted. A model "
        "that spreads the same contacts over too many links tends to predict too fast a spread.",
    ),
    "friends": Question(
        "Two networks have the same links per person. In one, friends of friends are mostly "
        "friends too. Where does a cold reach more people?",
        ("Where friends of friends are friends", "In the other", "No difference"),
        1,
        "In a close circle, a cold keeps meeting people who have it already. Links that lead to "
        "strangers carry it further. A model with too few triangles spreads too fast.",
    ),
    "6": Question(
        "Nine in ten pairs of a network are empty. Is it zero-inflated?",
        ("Yes", "Not necessarily", "No"),
        1,
        "A low rate, or counts that vary widely, leave many pairs empty too. Zero-inflation means "
        "more zeros than the rest of the model can explain, so it takes a comparison of models.",
    ),
    "forecast": Question(
        "A model with a coin fits one week well, and is sure that a pair's coin fell tails. What "
        "does that say about this pair next week?",
        ("It will stay empty", "It will meet", "Little, until it is tested on later data"),
        2,
        "Contacts come in bursts, so a week holds far fewer chances to meet than it holds "
        "contacts. The coin describes the week that was watched. Only later data can tell "
        "“never” from “not yet”.",
    ),
}
"""By the step's key in the address, in the lesson's order. Links to the sandbox name it 6."""
