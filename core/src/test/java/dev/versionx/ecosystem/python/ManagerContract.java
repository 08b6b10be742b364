package dev.versionx.ecosystem.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.http.Http;
import dev.versionx.plan.LockChange;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.testing.PackageIndex;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.OpenProject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for uv, Poetry and pip alike, each against an index on loopback. */
abstract class ManagerContract {
    static final UpdateOptions LATEST =
            UpdateOptions.planOnly().minAge(Duration.ZERO).to(Target.LATEST);

    @AutoClose
    final PackageIndex index = new PackageIndex();

    Sandbox sandbox;
    Path mark;

    static Path tools() {
        return PackageIndex.tools();
    }

    /** A project for Python 3.9 and later that needs these packages at 1.0.0 or above, and has them locked. */
    abstract void lockedApp(String... names);

    /** What the manager itself takes from the lockfile, as NAME==VERSION, once its locked check has passed. */
    abstract List<String> resolved();

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        mark = sandbox.home().resolve("built");
        sandbox.env().put("PATH", tools() + ":" + sandbox.env().get("PATH"));
        sandbox.env().put("POETRY_KEYRING_ENABLED", "false");
        sandbox.env().put("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        index.publish("inner", "1.0.0");
        index.publish("outer", "1.0.0", "inner>=1.0");
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    static List<String> held(Plan plan) {
        return plan.heldBack().stream()
                .map(held -> held.name() + " " + held.available() + ": " + held.detail())
                .toList();
    }

    @Test
    void aMoveTakesItsOwnDependenciesAlongAsFarAsAgeYanksAndPythonAllowAndIsUndone() {
        index.publish("still", "1.0.0");
        lockedApp("outer", "still");
        String now =
                Instant.now().minusSeconds(3600).truncatedTo(ChronoUnit.SECONDS).toString();
        index.publish("still", "1.1.0");
        index.publish("inner", "1.1.0");
        index.publish("inner", "1.2.0").put("upload-time", now);
        index.publish("added", "1.0.0");
        index.publish("added", "1.1.0").put("upload-time", now);
        index.publish("outer", "2.0.0", "inner>=1.1", "added");
        index.publish("outer", "2.1.0").put("yanked", "broken");
        index.publish("outer", "2.2.0").put("requires-python", ">=3.99");
        index.publish("outer", "2.3.0").put("upload-time", now);
        Map<String, String> before = sandbox.files();

        Plan plan = core().update(LATEST.minAge(Duration.ofDays(1)).names("Outer"));
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(held(plan).toString())
                .contains("2.1.0: withdrawn", "2.2.0: needs Python >=3.99", "2.3.0: published");
        assertThat(plan.steps(Step.SetDependency.class)).singleElement().satisfies(step -> {
            assertThat(step.to()).isEqualTo(step.from().replace("1.0.0", "2.0.0"));
            assertThat(step.move().link()).isEqualTo("https://example.invalid/outer");
        });
        core().apply(plan);

        assertThat(resolved())
                .containsExactlyInAnyOrder("added==1.0.0", "inner==1.1.0", "outer==2.0.0", "still==1.0.0");
        core().apply(core().undo());
        assertThat(sandbox.files()).isEqualTo(before);
    }

    OpenProject project() {
        String manifest =
                Files.exists(sandbox.root().resolve("pyproject.toml")) ? "pyproject.toml" : "requirements.txt";
        return OpenProject.open(sandbox.root(), manifest, Map.of()).orElseThrow();
    }

    /** What the manager makes of these moves, each given as NAME VERSION, from 1.0.0. */
    Resolution resolve(String... moves) {
        OpenProject open = project();
        List<Resolution.Move> wanted = new ArrayList<>();
        Map<String, TextFile> planned = new HashMap<>();
        for (String move : moves) {
            List<String> words = PythonSettings.words(move);
            Dependency dependency = open.project().members().stream()
                    .flatMap(member -> member.dependencies().stream())
                    .filter(one -> one.packageName().equals(words.get(0)))
                    .findFirst()
                    .orElseThrow();
            String from = dependency.requirement().text();
            String to = from.replace("1.0.0", words.get(1));
            String path = dependency.member();
            TextFile manifest = planned.getOrDefault(path, TextFile.of(path, sandbox.read(path)));
            planned.put(
                    path,
                    TextFile.of(
                            path,
                            manifest.text()
                                    .replaceFirst("(\\b" + words.get(0) + "\\W*)1\\.0\\.0", "$1" + words.get(1))));
            wanted.add(new Resolution.Move(dependency, PythonVersion.of(words.get(1)), to));
        }
        return open.resolve(
                sandbox.context(),
                planned,
                new Resolution.Request(Resolution.Goal.UPDATE, wanted, List.of(), null, false));
    }

    /** What the manager makes of a manifest that gains one package at 1.0.0, as add asks it. */
    Resolution resolveAdding(String name, String path, String text) {
        Map<String, TextFile> planned = Map.of(path, TextFile.of(path, text));
        OpenProject after = project().with(planned);
        List<Resolution.Move> moves = after.project().members().stream()
                .flatMap(member -> member.dependencies().stream())
                .filter(one -> one.packageName().equals(name))
                .map(one -> new Resolution.Move(
                        one, PythonVersion.of("1.0.0"), one.requirement().text()))
                .toList();
        return after.resolve(sandbox.context(), planned, new Resolution.Request(moves, null, false));
    }

    @Test
    void aRefusalIsAConflictThatSaysWhoNeedsWhat() {
        index.publish("style", "1.0.0");
        lockedApp("outer", "style");
        index.publish("outer", "2.0.0", "inner>=7");
        index.publish("outer", "3.0.0", "style<2.13,>=2.12");
        index.publish("style", "2.12.0");
        index.publish("style", "2.14.0");

        assertThat(resolve("outer 2.0.0").conflicts()).singleElement().satisfies(conflict -> {
            assertThat(conflict.cause()).startsWith("outer 2.0.0 needs inner >=7");
            assertThat(conflict.suspects()).contains("outer").doesNotContain("style");
        });
        assertThat(resolve("outer 3.0.0", "style 2.14.0").conflicts())
                .singleElement()
                .satisfies(conflict -> {
                    assertThat(conflict.cause()).isEqualTo("outer 3.0.0 needs style >=2.12,<2.13");
                    assertThat(conflict.suspects()).containsExactlyInAnyOrder("outer", "style");
                    assertThat(conflict.constraint().allows())
                            .accepts(PythonVersion.of("2.12.0"))
                            .rejects(PythonVersion.of("2.14.0"));
                });
    }

    @Test
    void transitivePackagesMoveInTheLockfileAloneAsFarAsTheirParentsAndTheirAgeAllow() {
        index.publish("deep", "1.0.0");
        index.publish("outer", "1.0.1", "inner<2", "deep");
        lockedApp("outer");
        core().apply(core().update(LATEST));
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Stream.of("1.1.0", "2.0.0").forEach(version -> index.publish("inner", version));
        index.publish("inner", "1.2.0").put("upload-time", now.toString());
        index.publish("deep", "1.1.0");
        OpenProject open = project();
        BiFunction<Resolution.Goal, List<String>, Stream<String>> locked = (goal, names) -> open
                .resolve(
                        sandbox.context(),
                        Map.of(),
                        new Resolution.Request(goal, List.of(), names, now.minus(Duration.ofDays(1)), false))
                .lockfiles()
                .entrySet()
                .stream()
                .flatMap(lock -> open.ecosystem().locked(TextFile.of(lock.getKey(), lock.getValue())).stream())
                .map(one -> one.name() + " " + one.version());

        assertThat(locked.apply(Resolution.Goal.UPDATE, List.of("inner")))
                .containsExactlyInAnyOrder("outer 1.0.1", "inner 1.1.0", "deep 1.0.0");
        assertThat(locked.apply(Resolution.Goal.REFRESH, List.of()))
                .containsExactlyInAnyOrder("outer 1.0.1", "inner 1.1.0", "deep 1.1.0");
        LockGraph graph = open.project().graph(sandbox.context()).orElseThrow();
        assertThat(graph.direct()).extracting(direct -> direct.to().name()).containsExactly("outer");
        assertThat(graph.edges())
                .extracting(edge -> edge.from().name() + " > " + edge.to().name())
                .containsExactlyInAnyOrder("outer > inner", "outer > deep");
        assertThat(open.project()
                        .registry(sandbox.context(), new Http())
                        .listTransitive(sandbox.context(), new LockedPackage("deep", "1.0.0"))
                        .orElseThrow()
                        .versions())
                .hasToString("[1.0.0, 1.1.0]");
    }

    @Test
    void aReleaseWithoutAWheelIsLockedByItsArchiveAndHoldsNothingUpLater() {
        lockedApp("outer");
        index.publishSource("source", "1.0.0", mark, "inner>=1\n\n[fast]\nabsent\n");
        index.publishSource("plain", "1.0.0", mark, "");
        index.publish("outer", "2.0.0", "source", "plain");
        core().apply(core().update(LATEST));
        index.publish("outer", "3.0.0", "source", "plain");

        core().apply(core().update(LATEST));

        assertThat(mark).doesNotExist();
        assertThat(resolved())
                .containsExactlyInAnyOrder("outer==3.0.0", "source==1.0.0", "plain==1.0.0", "inner==1.0.0");
    }

    @Test
    void aPackageIsBuiltWhilePlanningOnlyOnceTheWorkspaceIsTrusted() {
        lockedApp("outer");
        index.publishSource("source", "1.0.0", mark);
        index.publish("outer", "2.0.0", "source");

        assertThat(resolve("outer 2.0.0").conflicts())
                .extracting(ResolutionConflict::cause)
                .containsExactly("source must be built to learn what it needs, which takes versionx trust");
        assertThat(mark).doesNotExist();

        core().trust();
        Plan plan = core().update(LATEST);
        assertThat(mark).exists();
        assertThat(plan.notes().toString()).contains("allowed to run builds");
        assertThat(plan.steps(Step.PatchLockfile.class).get(0).changes())
                .extracting(LockChange::name)
                .contains("source", "inner");
    }

    @Test
    void syncInstallsWhatIsLockedAndASecondSyncPlansNothing() {
        lockedApp("outer");
        index.publish("inner", "1.1.0");

        core().sync(SyncOptions.apply().withoutScripts());

        assertThat(sandbox.run("sh", "-c", ".venv/bin/python -c 'import inner; print(inner.VERSION)'"))
                .isEqualTo("1.0.0\n");
        assertThat(core().sync(SyncOptions.planOnly().withoutScripts().frozen()).steps())
                .isEmpty();
    }

    @Test
    void anIndexsCredentialsDoNotFollowItsRedirect() {
        lockedApp("outer");
        try (PackageIndex other = new PackageIndex()) {
            other.publish("moved", "1.0.0");
            index.publish("outer", "1.1.0", "inner", "moved");
            index.server().redirect("/simple/moved/", other.url().replace("127.0.0.1", "localhost") + "/moved/");
            index.demand("me:hunter2");
            sandbox.write("../home/.netrc", "machine 127.0.0.1 login me password hunter2\n");

            assertThat(core().update(LATEST).toJson()).contains("moved").doesNotContain("hunter2");
            assertThat(other.server().requests())
                    .isNotEmpty()
                    .noneMatch(seen -> seen.headers().containsKey("authorization"));
        }
    }
}
