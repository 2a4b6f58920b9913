"""Matching, indexing and building strings."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from bench.textbook.cases import PRIME, claims, letters, two_texts


def near_misses(n: int) -> tuple[str, str]:
    return "a" * n, "a" * (n // 2) + "b"


def text_and_ending(n: int) -> tuple[str, str]:
    text = letters(n)
    return text, text[-(n // 4 + 1) :]


def one_letter(n: int) -> str:
    return "a" * n


def words(n: int) -> list[str]:
    rng = random.Random(n)
    return ["".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=8)) for _ in range(n)]


@claims(true="n^2", false="n", on_size=near_misses)
def naive_search(pair: tuple[str, str]) -> int:
    text, pattern = pair
    for start in range(len(text) - len(pattern) + 1):
        if all(text[start + i] == letter for i, letter in enumerate(pattern)):
            return start
    return -1


@claims(true="n", false="sqrt(n)", on_size=near_misses)
def knuth_morris_pratt(pair: tuple[str, str]) -> int:
    text, pattern = pair
    border = [0] * len(pattern)
    k = 0
    for i in range(1, len(pattern)):
        while k and pattern[i] != pattern[k]:
            k = border[k - 1]
        if pattern[i] == pattern[k]:
            k += 1
        border[i] = k
    k = 0
    for i, letter in enumerate(text):
        while k and letter != pattern[k]:
            k = border[k - 1]
        if letter == pattern[k]:
            k += 1
        if k == len(pattern):
            return i - k + 1
    return -1


@claims(true="n", false="sqrt(n)", on_size=text_and_ending)
def rabin_karp(pair: tuple[str, str]) -> Iterator[int]:
    text, pattern = pair
    modulus = 2**40 - 87
    base = random.Random(len(text)).randrange(256, 2**20)
    width = len(pattern)
    leading = pow(base, width, modulus)
    wanted = window = 0
    for letter in pattern:
        wanted = (wanted * base + ord(letter)) % modulus
    for i, letter in enumerate(text):
        window = (window * base + ord(letter)) % modulus
        if i >= width:
            window = (window - leading * ord(text[i - width])) % modulus
        start = i - width + 1
        if start >= 0 and window == wanted and text[start : i + 1] == pattern:
            yield start


@claims(true=("n", "n^2"), on_size=one_letter)
def z_function(text: str) -> list[int]:
    z = [0] * len(text)
    left = right = 0
    for i in range(1, len(text)):
        if i < right:
            z[i] = min(right - i, z[i - left])
        while i + z[i] < len(text) and text[z[i]] == text[i + z[i]]:
            z[i] += 1
        if i + z[i] > right:
            left, right = i, i + z[i]
    return z


@claims(true="n^2", false="n", on_size=letters)
def reverse_by_prepending(text: str) -> str:
    result = ""
    for letter in text:
        result = letter + result
    return result


@claims(true="n^2", false="n", on_size=one_letter)
def is_palindrome_by_trimming(text: str) -> bool:
    while len(text) > 1:
        if text[0] != text[-1]:
            return False
        text = text[1:-1]
    return True


@claims(true="n", false="log n", on_size=letters)
def run_length_code(text: str) -> str:
    return "".join(f"{len(list(run))}{letter}" for letter, run in groupby(text))


@claims(true="n^2", false="n log n", on_size=letters)
def suffix_array_by_slices(text: str) -> list[int]:
    return sorted(range(len(text)), key=lambda start: text[start:])


@claims(true="n^3", false="n^2", on_size=letters)
def distinct_substrings(text: str) -> int:
    return len({text[i:j] for i in range(len(text)) for j in range(i + 1, len(text) + 1)})


@claims(true="n", on_size=words)
def anagram_groups(items: list[str]) -> list[list[str]]:
    groups = defaultdict(list)
    for word in items:
        groups["".join(sorted(word))].append(word)
    return list(groups.values())


@claims(true="n", false="sqrt(n)", on_size=words)
def build_trie(items: list[str]) -> dict[str, Any]:
    root: dict[str, Any] = {}
    for word in items:
        node = root
        for letter in word:
            node = node.setdefault(letter, {})
        node["$"] = True
    return root


@claims(true="n^2", false="n", on_size=words)
def distinct_fingerprints(items: list[str]) -> list[tuple[int, str]]:
    seen: list[tuple[int, str]] = []
    for word in items:
        mark = sum(i * ord(letter) for i, letter in enumerate(word * 25)) % PRIME
        if (mark, word) not in seen:
            seen.append((mark, word))
    return seen


@claims(true="n^2", false="n", on_size=letters)
def encrypt_to_buffer(text: str) -> bytes:
    buffer = b""
    state = 1
    for letter in text:
        state = sum(state * k % 251 for k in range(1, 61)) % 250 + 1
        buffer = bytes([ord(letter) ^ state]) + buffer
    return buffer


@claims(true="n^2", false="n log n", on_size=two_texts)
def edit_distance(pair: tuple[str, str]) -> int:
    first, second = pair
    above = list(range(len(second) + 1))
    for i, a in enumerate(first, 1):
        row = [i]
        for j, b in enumerate(second, 1):
            row.append(min(above[j] + 1, row[-1] + 1, above[j - 1] + (a != b)))
        above = row
    return above[-1]
