"""What the compiler's own output says of a C file: its types, its functions and what they call."""

from collections.abc import Iterator
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

NUMBER, POINTER, ARRAY, STRUCT, OTHER = "number", "pointer", "array", "struct", "other"
_KINDS = {
    **dict.fromkeys(("DW_TAG_base_type", "DW_TAG_enumeration_type"), NUMBER),
    **{"DW_TAG_pointer_type": POINTER, "DW_TAG_array_type": ARRAY},
    "DW_TAG_structure_type": STRUCT,
}
_TRANSPARENT = tuple(
    f"DW_TAG_{each}" for each in ("typedef", "const_type", "volatile_type", "restrict_type")
)


def _value(entry: Any, attribute: str) -> Any:
    found = entry.attributes.get(f"DW_AT_{attribute}")
    return found and (
        found.value.decode(errors="replace") if type(found.value) is bytes else found.value
    )


def _type_entry(entry: Any) -> Any:
    return entry.get_DIE_from_attribute("DW_AT_type") if "DW_AT_type" in entry.attributes else None


class Type:
    """That of a variable, a parameter, a field or a result."""

    def __init__(self, holder: Any) -> None:
        self.name, entry = "", _type_entry(holder)
        self.is_constant = bool(entry) and entry.tag == "DW_TAG_const_type"
        while entry and entry.tag in _TRANSPARENT:
            self.name, entry = self.name or _value(entry, "name") or "", _type_entry(entry)
        self.entry, self.identity = entry, entry and entry.offset
        self.kind = _KINDS.get(entry.tag, OTHER) if entry else OTHER
        self.is_code = bool(entry) and entry.tag == "DW_TAG_subroutine_type"
        if entry and not self.name and (own := _value(entry, "name")):
            self.name = f"struct {own}" if self.kind == STRUCT else own

    @cached_property
    def target(self) -> "Type":
        return Type(self.entry) if self.kind in (POINTER, ARRAY) else self

    @cached_property
    def fields(self) -> dict[str, "Type"]:
        members = self.entry.iter_children() if self.kind == STRUCT else ()
        return {name: Type(each) for each in members if (name := _value(each, "name"))}

    @property
    def lengths(self) -> list[int]:
        """Of an array's dimensions, where they are fixed."""
        ranges = self.entry.iter_children() if self.kind == ARRAY else ()
        bounds = ((_value(each, "count"), _value(each, "upper_bound")) for each in ranges)
        return [
            n if type(n) is int else last + 1 for n, last in bounds if int in (type(n), type(last))
        ]

    @property
    def size(self) -> int:
        size: int = (
            self.target.size
            if self.kind == ARRAY
            else self.entry and _value(self.entry, "byte_size")
        )
        for length in self.lengths:
            size *= length
        return size or 8

    def is_like(self, other: "Type") -> bool:
        if POINTER in (self.kind, other.kind):
            return self.kind == other.kind and self.target.is_like(other.target)
        return bool(self.identity == other.identity) or (self.kind == other.kind == ARRAY)


class Function(NamedTuple):
    name: str
    result: Type
    parameters: dict[str, Type]
    line: int
    file: str  # its name, without the folder


class Compiled:
    """An object file, built with debugging data and a section for each function."""

    def __init__(self, path: Path) -> None:
        from elftools.elf.elffile import ELFFile  # slow to load, and few workers need it

        self.elf: Any = ELFFile(BytesIO(path.read_bytes()))
        table: Any = self.elf.get_section_by_name(".symtab")
        self.symbols = [*table.iter_symbols()]

    def _entries(self, tag: str) -> Iterator[Any]:
        for unit in self.elf.get_dwarf_info().iter_CUs():
            yield from (each for each in unit.get_top_DIE().iter_children() if each.tag == tag)

    @cached_property
    def _files(self) -> list[str]:
        dwarf = self.elf.get_dwarf_info()
        entries = dwarf.line_program_for_CU(next(dwarf.iter_CUs()))["file_entry"]
        return [Path(each.name.decode(errors="replace")).name for each in entries]

    def named(self, kind: str) -> set[str]:
        """What it defines: "FUNC" or "OBJECT"."""
        return {
            each.name
            for each in self.symbols
            if each["st_info"]["type"] == f"STT_{kind}" and each["st_shndx"] != "SHN_UNDEF"
        }

    @cached_property
    def functions(self) -> dict[str, Function]:
        found = {}
        for entry in self._entries("DW_TAG_subprogram"):
            if "DW_AT_low_pc" in entry.attributes and (name := _value(entry, "name")):
                own = (
                    each for each in entry.iter_children() if each.tag == "DW_TAG_formal_parameter"
                )
                parameters = {_value(each, "name") or "": Type(each) for each in own}
                place = _value(entry, "decl_line"), self._files[_value(entry, "decl_file") - 1]
                found[name] = Function(name, Type(entry), parameters, *place)
        return dict(sorted(found.items(), key=lambda each: each[1].line))

    @cached_property
    def variables(self) -> dict[str, Type]:
        every = {_value(each, "name"): Type(each) for each in self._entries("DW_TAG_variable")}
        return {name: every[name] for name in sorted(every.keys() & self.named("OBJECT"))}

    @cached_property
    def references(self) -> dict[str, set[str]]:
        """For each function, the functions and the variables that it names."""
        found = {}
        for section in self.elf.iter_sections("SHT_RELA"):
            if section.name.startswith(".rela.text."):
                used = (self.symbols[each["r_info_sym"]] for each in section.iter_relocations())
                found[section.name.removeprefix(".rela.text.")] = {*map(self._name_of, used)}
        return found

    def _name_of(self, symbol: Any) -> str:
        """What is static is reached through its section."""
        if symbol["st_info"]["type"] != "STT_SECTION":
            return str(symbol.name).removesuffix("$local").removeprefix(".L")
        return str(self.elf.get_section(symbol["st_shndx"]).name).rpartition(".")[2]

    @cached_property
    def undefined(self) -> set[str]:
        return {each.name for each in self.symbols if each["st_shndx"] == "SHN_UNDEF"} - {""}
