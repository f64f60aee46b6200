"""The packages that pfsp can use but does not need."""

import importlib
import sys
from types import ModuleType


def require(module: str) -> ModuleType:
    """Imports a module, or says which extra brings it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        extra = module.split(".")[0]
        raise ImportError(f"this needs {extra}: pip install 'pfsp[{extra}]'") from error


def is_pandas(value: object, kind: str) -> bool:
    """Whether a value is a pandas object of this class. It does not import pandas to find out."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))
