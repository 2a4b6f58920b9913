def in_words(name: str) -> str:
    return name
