"""Only the exceptions of Py4J, which programs catch. Percik does not run on Java."""
