/** The files on the user's own disk. */
export const LOCAL_FILES = {
  'a.txt': 'hello\n',
  'b.txt': 'no line end',
  'long.txt': Array.from({ length: 300 }, (_, i) => `line ${i}\n`).join(''),
};

export const LINES = `
-ls /
-mkdir /a/b
-mkdir -p /a/b /c
-mkdir /a
-mkdir -p /a
-put a.txt /a
-put a.txt /a
-put -f a.txt /a
-copyFromLocal b.txt long.txt /a/b
-put a.txt /nowhere/a.txt
-put a.txt b.txt /a/a.txt
-put a.txt b.txt /nowhere
-put missing.txt /a
-put a.txt /a/renamed.txt
-mkdir /a/a.txt
-mkdir -p /a/a.txt
-ls /a
-ls /a/a.txt /c /nowhere /a/b
-ls -R /a
-ls -h /a/b
-ls -d /a
-ls /a/*.txt
-ls /a/b/{b,long}.txt
-ls /?
-ls /a/*.csv
-lsr /a/b
-ls -z /a
-cat /a/a.txt /a/b/b.txt
-cat /a/*.txt
-cat /a
-cat /nowhere
-cat
-head /a/b/long.txt
-tail /a/b/long.txt
-tail /a/a.txt
-tail /a
-head /a/a.txt /a/b/b.txt
-cp /a/a.txt /c
-cp /a/a.txt /c
-cp -f /a/b/b.txt /c/a.txt
-cat /c/a.txt
-cp /a/b /c/copy
-cp /a/a.txt /a/a.txt
-cp /a /a/b
-cp /a/a.txt /nowhere/a.txt
-cp /a/*.txt /nowhere
-mv /a/renamed.txt /c/moved.txt
-mv /c/moved.txt /c/a.txt
-mv /nowhere /c
-mv /c/moved.txt /nowhere/moved.txt
-mv /c/moved.txt /c/a.txt /c/copy
-mv /c /c/copy
-ls -R /c
-du /a
-du -h /a/b
-du -s /a /c
-du -s -h /
-du /nowhere
-count /a /c/copy/b.txt
-count -h /
-setrep 3 /a/b
-setrep -w 1 /a/a.txt
-setrep 0 /a/a.txt
-setrep x /a/a.txt
-du /a
-touchz /c/empty
-touchz /c/empty
-touchz /a/a.txt
-touchz /a
-touchz /nowhere/empty
-ls /c
-get /a/a.txt got.txt
-get /nowhere got2.txt
-getmerge /a/b merged.txt
-getmerge -nl /a/b lines.txt
-rm /c
-rm /nowhere
-rm -f /nowhere
-rm /c/copy/*.txt
-rm -r /c
-rm -r /
-df
-df -h /
-frobnicate
`
  .trim()
  .split('\n')
  .map((line) => `hdfs dfs ${line}`)
  .concat([
    'hdfs fsck /',
    'hdfs fsck /a -files',
    'hdfs fsck /a/b -files -blocks -locations',
    'hdfs fsck /nowhere',
    'hdfs dfsadmin -report',
  ]);

export const DOWNLOADS = ['got.txt', 'merged.txt', 'lines.txt'];
