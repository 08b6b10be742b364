package dev.versionx.testing;

import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A sandbox's project, asked as the planner asks it, so that a test chooses the versions itself. */
public final class ProjectUnderTest {
    private final Sandbox sandbox;
    private final OpenProject open;

    public ProjectUnderTest(Sandbox sandbox, String manifest) {
        this.sandbox = sandbox;
        this.open =
                OpenProject.open(sandbox.context().cwd(), manifest, Map.of()).orElseThrow();
    }

    public Project project() {
        return open.project();
    }

    public Registry registry() {
        return project().registry(sandbox.context(), new Http());
    }

    public Version version(String text) {
        return open.ecosystem().version(text).orElseThrow();
    }

    public ReleaseListing listing(String name) {
        return registry().list(sandbox.context(), dependency(name));
    }

    public Dependency dependency(String name) {
        return project().members().stream()
                .flatMap(member -> member.dependencies().stream())
                .filter(dependency -> dependency.packageName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Each move is a name and a version, of a dependency in the top manifest. */
    public Resolution update(String... moves) {
        return resolve(Resolution.Goal.UPDATE, List.of(), null, moves);
    }

    public Resolution resolve(Resolution.Goal goal, List<String> unlocked, @Nullable Instant cutOff, String... moves) {
        List<Resolution.Move> made = new ArrayList<>();
        List<Splice> edits = new ArrayList<>();
        for (String move : moves) {
            String[] words = move.split(" ", 2);
            Dependency dependency = dependency(words[0]);
            PackageRelease release = PackageRelease.of(version(words[1]), null);
            String text = (release.version().isAfter(dependency.current().orElseThrow())
                            ? dependency.requirement().raisedTo(release)
                            : dependency.requirement().loweredTo(release))
                    .orElseThrow();
            int start = dependency.site().offset();
            edits.add(new Splice(start, start + dependency.requirement().text().length(), text));
            made.add(new Resolution.Move(dependency, release.version(), text));
        }
        String edited = Splice.applyAll(
                Objects.requireNonNull(open.files().filesRead().get(open.manifest()))
                        .orElseThrow()
                        .text(),
                edits);
        return open.resolve(
                sandbox.context(),
                Map.of(open.manifest(), TextFile.of(open.manifest(), edited)),
                new Resolution.Request(goal, made, unlocked, cutOff, false));
    }
}
