package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares versions, ranges and the changesets that remain with what the real changesets leaves. */
class ChangesetsIT {
    private static final int WORKSPACES = 200;

    /** Changesets 2 gives a major to the users of a peer, where Versionx follows changesets 3. */
    @ParameterizedTest
    @CsvSource({"2.31.1, false", "3.2.0, true"})
    void randomWorkspacesEndAsChangesetsLeavesThem(String release, boolean peers, @TempDir Path temporary)
            throws IOException {
        Path tools = Tools.npm("@changesets/cli@" + release);
        List<Sandbox> ours = new ArrayList<>();
        List<Sandbox> theirs = new ArrayList<>();
        for (int seed = 0; seed < WORKSPACES; seed++) {
            for (List<Sandbox> side : List.of(ours, theirs)) {
                Sandbox sandbox = new Sandbox(Files.createTempDirectory(temporary, seed + "-"));
                new RandomWorkspace(seed + (peers ? WORKSPACES : 0), peers)
                        .files()
                        .forEach(sandbox::write);
                side.add(sandbox);
            }
        }
        Sandbox runner = new Sandbox(temporary).needs("node");
        try (InputStream script = Objects.requireNonNull(getClass().getResourceAsStream("changesets.mjs"))) {
            runner.write("run.mjs", script.readAllBytes());
        }
        runner.run(
                "node",
                Stream.concat(
                                Stream.of("run.mjs", tools.toString()),
                                theirs.stream().map(sandbox -> sandbox.root().toString()))
                        .toArray(String[]::new));

        int released = 0;
        List<String> differences = new ArrayList<>();
        for (int seed = 0; seed < WORKSPACES; seed++) {
            Plan plan = Core.open(runner.context().withCwd(ours.get(seed).root()))
                    .release(ReleaseOptions.apply().withoutCommit());
            released += plan.steps(ReleaseEdit.SetVersion.class).size();
            differences.addAll(
                    differences(seed, ours.get(seed).files(), theirs.get(seed).files()));
        }
        assertThat(differences).isEmpty();
        assertThat(released).isGreaterThan(2 * WORKSPACES);
    }

    private static List<String> differences(int seed, Map<String, String> ours, Map<String, String> theirs) {
        return Stream.concat(ours.keySet().stream(), theirs.keySet().stream())
                .distinct()
                .filter(path -> !Objects.equals(ours.get(path), theirs.get(path)))
                .map(path -> "workspace %d, %s: ours %s, theirs %s"
                        .formatted(seed, path, ours.get(path), theirs.get(path))
                        .replaceAll("\\s+", " "))
                .toList();
    }
}
