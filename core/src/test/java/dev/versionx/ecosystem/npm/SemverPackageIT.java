package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our answers against those of the semver package, which npm itself uses. */
class SemverPackageIT {
    private static final String ORACLE = """
        const semver = require(process.argv[1]);
        const {ranges, versions} = require('./cases.json');
        for (const range of ranges) console.log(semver.validRange(range) === null ? 'invalid' : versions.map(v => +semver.satisfies(v, range)).join(''));
        for (const a of versions) console.log(versions.map(b => semver.compare(a, b) + 1).join(''));
        """;

    @Test
    void rangesAndOrderAgreeAndARaisedRangeAllowsItsVersion(@TempDir Path temporary) {
        Ranges seeded = new Ranges(7);
        List<SemVer> versions = Stream.generate(seeded::version)
                .limit(300)
                .map(text -> SemVer.parseLoose(text).orElseThrow())
                .toList();
        List<String> ranges =
                new ArrayList<>(Stream.generate(seeded::range).limit(1500).toList());
        Map<String, Integer> raised = new HashMap<>();
        for (int i = 0; i < ranges.size(); i++) {
            int target = i % versions.size();
            NpmRange.parse(ranges.get(i))
                    .flatMap(range -> range.raisedTo(versions.get(target)))
                    .ifPresent(text -> raised.put(text, target));
        }
        ranges.addAll(raised.keySet());
        ranges.addAll(List.of("", " ", "1 ||", "latest", "1.2.3.4", "^^1", "a/b", ">=1,<2"));
        Sandbox sandbox = new Sandbox(temporary).needs("node");
        sandbox.write(
                "cases.json",
                Json.MAPPER.writeValueAsString(Map.of(
                        "ranges",
                        ranges,
                        "versions",
                        versions.stream().map(String::valueOf).toList())));

        Iterator<String> answers = sandbox.run(
                        "node",
                        "-e",
                        ORACLE,
                        Tools.npm("semver@7.7.3").resolve("node_modules/semver").toString())
                .lines()
                .iterator();

        List<String> disagreements = new ArrayList<>();
        for (String text : ranges) {
            String theirs = answers.next();
            String ours = NpmRange.parse(text)
                    .map(range -> row(versions, version -> range.allows(version) ? 1 : 0))
                    .orElse("invalid");
            if (!ours.equals(theirs) || (raised.containsKey(text) && theirs.charAt(raised.get(text)) != '1')) {
                disagreements.add(text + " at "
                        + versions.get(Math.max(0, Arrays.mismatch(ours.toCharArray(), theirs.toCharArray()))));
            }
        }
        assertThat(disagreements).isEmpty();
        assertThat(raised).hasSizeGreaterThan(300);
        versions.forEach(left -> assertThat(row(versions, right -> Integer.signum(left.compareTo(right)) + 1))
                .as("%s", left)
                .isEqualTo(answers.next()));
    }

    private static String row(List<SemVer> versions, Function<SemVer, Integer> answer) {
        return versions.stream().map(answer).map(String::valueOf).collect(Collectors.joining());
    }
}
