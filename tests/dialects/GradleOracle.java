import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.gradle.api.internal.artifacts.ivyservice.ivyresolve.strategy.*;

/** Reads versions on one line, then ranges on one line each. Prints Gradle's order, then its verdicts. */
public class GradleOracle {
    public static void main(String[] args) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        VersionParser parser = new VersionParser();
        DefaultVersionComparator comparator = new DefaultVersionComparator();
        String[] versions = input.readLine().split(" ");
        for (String left : versions) {
            StringBuilder row = new StringBuilder();
            for (String right : versions) {
                int order = comparator.asVersionComparator().compare(parser.transform(left), parser.transform(right));
                row.append("<=>".charAt(Integer.signum(order) + 1));
            }
            System.out.println(row);
        }
        for (String text = input.readLine(); text != null; text = input.readLine()) {
            VersionSelector range = new DefaultVersionSelectorScheme(comparator, parser).parseSelector(text);
            StringBuilder row = new StringBuilder();
            for (String version : versions) {
                row.append(range.accept(version) ? '1' : '0');
            }
            System.out.println(row);
        }
    }
}
