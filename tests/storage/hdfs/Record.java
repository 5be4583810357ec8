import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.tools.DFSAdmin;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;

/** Runs each line of a file on a real HDFS, on loopback, and writes what it prints after "$ line". */
public class Record {
  public static void main(String[] args) throws Exception {
    Configuration conf = new HdfsConfiguration();
    conf.set("dfs.replication", "2");
    conf.set("dfs.blocksize", "1024");
    conf.set("dfs.namenode.fs-limits.min-block-size", "512");
    MiniDFSCluster cluster = new MiniDFSCluster.Builder(conf, new File("cluster")).numDataNodes(3).build();
    cluster.waitActive();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(printed, true, "UTF-8");
    System.setOut(out);
    System.setErr(out);
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      String[] words = line.split(" ");
      out.print("\0$ " + line + "\n");
      Tool tool = words[1].equals("fsck") ? new DFSck(conf, out)
          : words[1].equals("dfsadmin") ? new DFSAdmin(conf) : new FsShell(conf);
      ToolRunner.run(conf, tool, Arrays.copyOfRange(words, 2, words.length));
    }
    Files.write(Path.of(args[1]), printed.toByteArray());
    cluster.shutdown();
    System.exit(0);
  }
}
