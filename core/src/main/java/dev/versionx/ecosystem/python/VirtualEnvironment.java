package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A project's virtual environment, and the installs into it. */
record VirtualEnvironment(FileSnapshot files, String directory) {
    static final String NAME = ".venv";

    Path project() {
        return files.root().resolve(directory).normalize();
    }

    Path path() {
        return project().resolve(NAME);
    }

    boolean exists() {
        return Files.exists(path().resolve("pyvenv.cfg"));
    }

    /** The ways in which a repository brings an interpreter of its own, which an install would start. */
    List<SensitiveSetting> sensitiveSettings(Context context) {
        List<SensitiveSetting> settings = new ArrayList<>();
        for (String at = directory; ; at = FileSnapshot.parent(at)) {
            files.peek(FileSnapshot.join(at, ".python-version"))
                    .filter(file -> file.text().lines().anyMatch(line -> !line.startsWith("#") && line.contains("/")))
                    .ifPresent(file -> settings.add(new SensitiveSetting(
                            file.name(), "an interpreter's path", file.text(), SensitiveSetting.Use.RESOLVE)));
            if (at.equals(".")) {
                break;
            }
        }
        if (Files.exists(path(), LinkOption.NOFOLLOW_LINKS)
                && Git.top(project()).isPresent()) {
            Command.find(context, "git")
                    .map(unused -> Git.command(context, project())
                            .with("-c", "core.fsmonitor=false", "ls-files", "--stage", "--", NAME)
                            .run()
                            .stdout())
                    .filter(tracked -> !tracked.isBlank())
                    .ifPresent(tracked -> settings.add(new SensitiveSetting(
                            FileSnapshot.join(directory, NAME),
                            "a committed environment",
                            tracked,
                            SensitiveSetting.Use.RESOLVE)));
        }
        return settings;
    }

    /** {@code steps} makes the runs, and is told whether builds are allowed. */
    Optional<DependencyInstaller> installer(BooleanSupplier inPlace, BiConsumer<Context, Boolean> steps) {
        return Optional.of(new DependencyInstaller() {
            @Override
            public boolean runsScripts() {
                return true;
            }

            @Override
            public boolean isInPlace() {
                return inPlace.getAsBoolean();
            }

            @Override
            public void install(Context context, boolean scripts) {
                steps.accept(context, scripts);
            }
        });
    }

    void run(String name, Command command) {
        Command.Result result =
                command.in(project()).timeout(Duration.ofHours(1)).run();
        if (!result.succeeded()) {
            throw result.failureWithStdout(
                    name + " failed in " + directory,
                    "Fix what it reports, and run versionx sync again. With scripts off, only wheels can be installed.");
        }
    }

    /** What a plan says of the files here that repeat a lockfile, and that go stale with it. */
    List<String> staleCopies(Resolution resolution) {
        Stream<String> exported = RequirementsFileSet.filesIn(files, directory).stream()
                .filter(path ->
                        files.peek(path).filter(RequirementsFile::isExported).isPresent())
                .map(path -> path + " is exported from a lockfile that changes. Export it again.");
        Stream<String> others = Stream.of(PythonLockfile.UV, PythonLockfile.POETRY)
                .map(name -> FileSnapshot.join(directory, name))
                .filter(path -> files.exists(path) && !resolution.lockfiles().containsKey(path))
                .map(path -> path + " is a second manager's lockfile, and is not updated.");
        return Stream.concat(exported, others).toList();
    }
}
