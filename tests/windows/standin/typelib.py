"""Prints the object model in IDL, from which widl makes the type library."""

import inspect

from tests.windows.standin.objects import CLASSES, Collection, Range

_MEMBERS = sorted({name for cls in CLASSES for name in dir(cls) if name[0].isupper()})
_OPTIONS = [f"Option{number}" for number in range(14)]  # xlwings passes all of Open's, by position

DISPIDS = {name: 0 if name == "Item" else number for number, name in enumerate(_MEMBERS, start=1)}
NEW_ENUM = -4
IIDS = {cls: f"5ca1ab1e-0000-4000-8000-{number:012x}" for number, cls in enumerate(CLASSES, start=1)}
IIDS[Range] = "00020846-0000-0000-C000-000000000046"  # xlwings knows a range by Excel's own identifier

_PREAMBLE = """
typedef struct tagVARIANT { int unused; } VARIANT;
[object, local, uuid(00000000-0000-0000-C000-000000000046)] interface IUnknown {}
[object, local, uuid(00020400-0000-0000-C000-000000000046)] interface IDispatch : IUnknown {}
"""


def _declarations(cls):
    for name in filter(DISPIDS.__contains__, dir(cls)):
        member, dispid = getattr(cls, name), DISPIDS[name]
        if isinstance(member, property):
            yield f"[id({dispid}), propget] VARIANT {name}();"
            if member.fset:
                yield f"[id({dispid}), propput] void {name}([in] VARIANT value);"
        else:
            named = list(inspect.signature(member).parameters)[1:]
            named = [*named[:-1], *_OPTIONS] if "options" in named else named
            yield f"[id({dispid})] VARIANT {name}({', '.join(f'[in, optional] VARIANT {n}' for n in named)});"
    if issubclass(cls, Collection):
        yield f"[id({NEW_ENUM}), propget] IUnknown* _NewEnum();"


if __name__ == "__main__":
    print(_PREAMBLE, "[uuid(5ca1ab1e-0000-4000-8000-000000000000), version(1.0)] library StandIn {")
    print('importlib("stdole2.tlb");')
    for cls in CLASSES:
        print(f"[uuid({IIDS[cls]})] dispinterface {cls.__name__} {{ properties: methods:")
        print(*_declarations(cls), "};", sep="\n")
    print("};")
