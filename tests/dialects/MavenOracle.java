import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.apache.maven.artifact.versioning.*;

/** Reads versions on one line, then ranges on one line each. Prints Maven's order, then its verdicts. */
public class MavenOracle {
    public static void main(String[] args) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        String[] versions = input.readLine().split(" ");
        for (String left : versions) {
            StringBuilder row = new StringBuilder();
            for (String right : versions) {
                int order = new ComparableVersion(left).compareTo(new ComparableVersion(right));
                row.append("<=>".charAt(Integer.signum(order) + 1));
            }
            System.out.println(row);
        }
        for (String text = input.readLine(); text != null; text = input.readLine()) {
            StringBuilder row = new StringBuilder();
            try {
                VersionRange range = VersionRange.createFromVersionSpec(text);
                for (String version : versions) {
                    row.append(range.containsVersion(new DefaultArtifactVersion(version)) ? '1' : '0');
                }
            } catch (InvalidVersionSpecificationException error) {
                row.append("invalid");
            }
            System.out.println(row);
        }
    }
}
