import io
import os
import shutil
import urllib.request
from contextlib import redirect_stderr
from pathlib import Path

from percik.commands import running

POEM = "b,2\na,10\nb,2\nc,1\n"


def sh(text):
    with redirect_stderr(io.StringIO()) as messages:
        printed = running.output_of(text)
    return printed + messages.getvalue()


def reads_text():
    assert sh("cat poem.csv") == POEM
    assert sh("head -1 poem.csv; tail -n 1 poem.csv; head -c 2 poem.csv") == "b,2\nc,1\nb,"
    assert sh("tail -n +2 *.csv | cut -d, -f2 | sort -nr") == "10\n2\n1\n"
    assert sh("sort poem.csv | uniq -c | grep b") == "      2 b,2\n"
    assert sh("wc -l poem.csv; wc -c < poem.csv") == "4 poem.csv\n17\n"
    assert sh("grep -vc 'a\\|b' poem.csv") == "1\n"
    assert sh("echo 'a | b' \"*\" > said; echo c >> said; cat said") == "a | b *\nc\n"


def changes_files():
    assert (
        sh("mkdir -p a/b && cp poem.csv a/b && cp -r a c && mv c/b/poem.csv c/p && ls c")
        == "b\np\n"
    )
    assert sh("cd a; pwd") == f"{os.getcwd()}/a\n"
    assert sh("rm c && echo gone || echo kept") == "kept\nrm: c: Is a directory\n"
    assert sh("rm -rf c nothing; ls -d c 2> /dev/null") == ""
    assert sh("mv said poem.csv/") == "mv: poem.csv/: Not a directory\n"
    assert sh("rm -r .") == "rm: refusing to remove '.'\n"
    assert os.system("cat nothing 2> /dev/null") == 256


def packs_and_unpacks():
    assert sh("zip -r z a; unzip -q z.zip -d u; cat u/a/b/poem.csv") == POEM
    assert sh("tar czf t.tgz a; tar -xzf t.tgz -C t; cat t/a/b/poem.csv") == POEM
    assert sh("gzip said; ls said*; gunzip said.gz; tail -1 said") == "said.gz\nc\n"
    assert sh("unzip poem.csv") == "unzip: poem.csv is not a zip archive\n"


def speaks_hdfs():
    assert sh("hdfs dfs -mkdir h; hdfs dfs -put poem.csv h; hadoop fs -cat h/poem.csv") == POEM
    assert sh("hdfs dfs -ls h").endswith(f"{os.getcwd()}/h/poem.csv\n")
    assert sh("hdfs dfs -getmerge h h merged; cat merged") == POEM * 2


def fetches_nothing():
    Path("verse.txt").write_text("la\n")
    assert "is used for" in sh("wget -q https://example.org/x/verse.txt?raw=1 -O copy.txt")
    assert Path("copy.txt").read_text() == "la\n"
    assert sh("curl -sL https://example.org/verse.txt").startswith("la\n")
    assert "upload it as none.csv" in sh("curl -O https://example.org/none.csv")
    with redirect_stderr(io.StringIO()):
        assert urllib.request.urlopen("https://example.org/verse.txt").read() == b"la\n"
    try:
        urllib.request.urlretrieve("https://example.org/none.csv", "mine.csv")
    except OSError as error:
        assert error.missing_file == "mine.csv"
    else:
        raise AssertionError("It was fetched.")


def names_what_it_lacks():
    assert sh("head -z poem.csv").startswith("Percik does not have head -z.")
    assert sh("for f in *; do rm $f; done").startswith('Percik does not have "for"')
    assert sh("echo $(ls)").startswith("Percik does not have $(…)")
    assert sh("echo 'open").startswith("A quote is never closed.")


start = os.getcwd()
os.makedirs("out/commands")
os.chdir("out/commands")
Path("poem.csv").write_text(POEM)
reads_text()
changes_files()
packs_and_unpacks()
speaks_hdfs()
fetches_nothing()
names_what_it_lacks()
os.chdir(start)
shutil.rmtree("out/commands")
