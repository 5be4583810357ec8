def _provide_hdfs() -> None:
    """Where Hadoop is not installed, `hdfs dfs` is the file shell that comes with PySpark."""
    import os
    import shutil
    import tempfile
    from pathlib import Path

    import pyspark

    if shutil.which("hdfs"):
        return
    home = os.environ.get("SPARK_HOME", Path(pyspark.__file__).parent)
    folder = tempfile.mkdtemp()
    Path(folder, "core-site.xml").write_text("<configuration/>")
    classes = f"{folder}:{home}/jars/*"
    script = f'#!/bin/sh\nshift\nexec java -cp "{classes}" org.apache.hadoop.fs.FsShell "$@"\n'
    for name in ("hdfs", "hadoop"):
        Path(folder, name).write_text(script)
        Path(folder, name).chmod(0o755)
    os.environ["PATH"] += os.pathsep + folder


_provide_hdfs()
