"""The engine's errors, as the exceptions that PySpark would raise."""


def exception_for(code: str, message: str) -> Exception:
    return RuntimeError(f"[{code}] {message}")
