import os
import shutil
import sys
from pathlib import Path

from percik import bridge
from percik.shell import cells, namespace, streams


class Ran:
    """A cell's outputs, which are kept from the page."""

    def __init__(self, source, kind="code"):
        self.outputs = []
        self.tables = []
        streams.printer.send()
        self.send = bridge.call
        bridge.call = self.call
        try:
            self.is_finished = cells.run(kind, source)
        finally:
            bridge.call = self.send
        self.stdout = self.text_of("stdout")
        self.stderr = self.text_of("stderr")
        self.error = self.outputs[-1] if not self.is_finished else None
        self.shown = [output["data"] for output in self.outputs if "data" in output]
        self.value = self.shown[-1]["text/plain"] if self.shown else None

    def call(self, path, *args):
        while bridge.before_next_request:
            bridge.before_next_request.pop()()
        if path == "outputs.emit":
            return self.outputs.append(args[0])
        if path == "displayer.show":
            return self.tables.append(args[0])
        return self.send(path, *args)

    def text_of(self, name):
        return "".join(output["text"] for output in self.outputs if output.get("name") == name)


def shows_the_last_value():
    assert Ran("a = 20\na + 1").value == "21"
    assert Ran("_ * 2").value == "42"
    assert Ran("a;  # quiet").outputs == []
    assert Ran("a", "program").outputs == []
    assert Ran("['x' * 50, 'y' * 50]").value == f"['{'x' * 50}',\n '{'y' * 50}']"
    assert Ran("  a = 3\n  a").value == "3"
    rich = Ran("from IPython.display import HTML, Image\ndisplay(Image(b'\\x89PNG'))\nHTML('<b>')")
    assert rich.shown[0]["image/png"] == "iVBORw=="
    assert rich.shown[1]["text/html"] == "<b>"
    Ran("%config InteractiveShell.ast_node_interactivity = 'all'")
    assert [data["text/plain"] for data in Ran("1\n2").shown] == ["1", "2"]
    Ran("%config InteractiveShell.ast_node_interactivity = 'last_expr'")


def streams_in_order_and_in_batches():
    mixed = Ran("print(1); print(2, file=sys.stderr); print(3, end=''); display(4)")
    assert [each.get("text") for each in mixed.outputs] == ["1\n", "2\n", "3", None]
    many = Ran("for i in range(3000): print('x' * 99)", "program")
    assert len(many.stdout) == 300_000
    assert len(many.outputs) < 1000
    limited = Ran("print('x' * 300_000)\nwent_on = True")
    assert len(limited.stdout) == 200_001
    assert "only the first 200,000" in limited.stderr
    assert namespace.variables["went_on"]
    warned = Ran("import warnings\nfor i in range(3): warnings.warn('careful')")
    assert warned.stderr.count("UserWarning") == 1


def shows_the_users_lines():
    Ran("def broken():\n    return open('out/cells/absent.csv')")
    error = Ran("x = 1\nbroken()").error
    lines = [line.strip() for line in error["traceback"]]
    assert [line.split('"')[1][:5] for line in lines if line.startswith("File ")] == ["<cell"] * 2
    assert lines[1].endswith("line 2, in <module>")
    assert lines[4] == "return open('out/cells/absent.csv')"
    assert (error["ename"], error["missing_file"]) == ("FileNotFoundError", "absent.csv")
    assert "Upload it" in error["evalue"]
    assert Ran("spark.sql('select nothing')").error["percik_code"] == "UNKNOWN_COLUMN"
    assert "Python 2" in Ran("print 'x'").error["evalue"]
    assert "does not have input()" in Ran("input('Name?')").error["evalue"]
    assert Ran("raise KeyboardInterrupt").error["ename"] == "KeyboardInterrupt"
    assert Ran("sys.exit(0)\n1 / 0", "program").is_finished
    assert Ran("sys.exit('No')", "program").error["evalue"] == "No"


def has_spark_ready():
    assert Ran("spark.range(1)").value == "DataFrame[id: bigint]"
    assert Ran("sc is spark.sparkContext and sqlContext.sparkSession is spark").value == "True"
    assert len(Ran("display(spark.range(1)); spark.range(2).display()").tables) == 2
    (table,) = Ran(
        "%sql\ncreate or replace temp view v as select ';' s;\nselect * from v; --"
    ).tables
    assert table.first().s == ";"
    assert namespace.variables["_sqldf"] is table
    assert Ran("select 1 a", "sql").tables[0].columns == ["a"]
    assert Ran("# MAGIC %sql\n# MAGIC select 1 b").tables[0].columns == ["b"]
    assert Ran("n = 5\nt = %sql select {n} c\nt.first().c").value == "5"


def leaves_python_alone():
    source = 's = """\n!ls\n%time"""\nr = (7\n% 4)\nd = (r\n!= 3)\n!echo $r {d}\ns'
    ran = Ran(source)
    assert (ran.stdout, ran.value) == ("3 False\n", repr("\n!ls\n%time"))
    assert (
        Ran("def f(word):\n    out = !echo a \\\n $word\n    return out\nf('b')").value == "['a b']"
    )


def runs_magics():
    timed = Ran("%%time\nb = 2\nb")
    assert timed.stdout.startswith("Wall time: ")
    assert timed.value == "2"
    assert "line 3" in Ran("%%time\nb\n1 / 0").error["traceback"][-3]
    assert "of 2 runs, 3 loops each" in Ran("%timeit -n3 -r 2 b + 1").stdout
    assert Ran("%%capture kept\nprint('hidden')\n1").outputs == []
    assert Ran("kept.stdout").value == repr("hidden\n")
    assert Ran("%md\n# Title").shown[0]["text/markdown"] == "# Title"
    assert Ran("%env COLOUR=red\n!echo $COLOUR '$COLOUR'").stdout.endswith("red $COLOUR\n")
    assert Ran("%matplotlib inline").outputs == []
    assert "len(obj, /)" in Ran("len?").stdout
    assert "Return the number of items" in Ran("help(len)").stdout
    assert "does not have the magic %nothing" in Ran("%nothing").error["evalue"]
    assert "does not have %%scala" in Ran("%scala\nval x = 1").error["evalue"]


def runs_stored_programs():
    written = Ran("%%writefile job.py\nimport sys\nmade = sys.argv[1:]\nprint(made, __name__)")
    assert written.stdout == "Writing job.py\n"
    assert Ran("!spark-submit --master local job.py a 'b c'").stdout == "['a', 'b c'] __main__\n"
    assert "made" not in namespace.variables
    assert Ran("%run ./job x\nmade").value == "['x']"
    assert Ran("!python job.py | wc -l").stdout == "1\n"


def skips_set_up():
    for line in [
        "!pip install -q pyspark==3.5.1",
        "%pip install findspark",
        "pip install pyspark",
        "!sudo apt-get install openjdk-8-jdk-headless -qq > /dev/null",
        "!wget -q https://archive.apache.org/dist/spark/spark-3.1.1-bin-hadoop3.2.tgz",
        "!tar xf spark-3.1.1-bin-hadoop3.2.tgz",
        "!java -version",
        "import findspark; findspark.init()",
        "from google.colab import drive; drive.mount('/content/drive')",
        "os.environ['SPARK_HOME'] = '/content/spark'",
        "%load_ext autoreload",
    ]:
        ran = Ran(line)
        assert (ran.is_finished, ran.stdout) == (True, ""), line
        assert "does nothing" in ran.stderr, line
    assert "Nothing was installed for nltk" in Ran("!pip install nltk").stderr
    assert 'does not have the command "ngrok"' in Ran("!ngrok http 4040").stderr


def stores_a_file_that_is_left_open():
    Ran("left = open('left.txt', 'w')\nleft.write('so far')")
    assert bridge.call("files.read", os.path.abspath("left.txt"), 0, 99) == b"so far"
    assert Ran("left.write('!')\nspark.read.text('left.txt').first()[0]").value == "'so far!'"
    Ran("left.close()")


def has_dbutils():
    Ran("dbutils.fs.put('db/a.txt', 'abc'); dbutils.fs.cp('db', 'db2', True)")
    Ran("dbutils.fs.mv('db2/a.txt', 'db2/b.txt')")
    assert Ran("[(f.name, f.size) for f in dbutils.fs.ls('db2')]").value == "[('b.txt', 3)]"
    assert Ran(f"%fs head dbfs:{os.getcwd()}/db2/b.txt").stdout == "abc\n"
    assert Ran("dbutils.fs.rm('db')").error["ename"] == "OSError"
    assert Ran("dbutils.fs.rm('db', True), dbutils.fs.rm('db')").value == "(True, False)"
    assert Ran("dbutils.widgets.text('k', '3'); dbutils.widgets.get('k')").value == "'3'"


start = os.getcwd()
Path("out/cells").mkdir(parents=True)
assert Ran("%cd out/cells").stdout == f"{start}/out/cells\n"
assert sys.argv == ["main.py"]
shows_the_last_value()
streams_in_order_and_in_batches()
shows_the_users_lines()
has_spark_ready()
leaves_python_alone()
runs_magics()
runs_stored_programs()
skips_set_up()
stores_a_file_that_is_left_open()
has_dbutils()
os.chdir(start)
shutil.rmtree("out/cells")
namespace.session().stop()
for name in namespace.MAKERS:
    del namespace.variables[name]
