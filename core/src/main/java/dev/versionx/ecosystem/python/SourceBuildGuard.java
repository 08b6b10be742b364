package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Python learns what some packages need only by running their build. Every resolution is tried with builds off, and
 * only a trusted workspace gets a second try with them on.
 */
final class SourceBuildGuard {
    /** How uv names a package that it would build, and how {@link PoetryCommand} makes Poetry name one. */
    private static final Pattern UNBUILT = Pattern.compile(
            "(?:Wheels are required for|Failed to (?:download and )?build) `([\\w.-]+)|a build of ([\\w.-]+) \\S+ is wanted");

    private SourceBuildGuard() {}

    /** A manager stopped because builds were off. The message ends in its words. */
    static final class Needed extends VersionxException {
        private static final long serialVersionUID = 1;

        private final List<String> packages;

        /** {@code packages} is empty where the manager does not name them. */
        Needed(List<String> packages, String words) {
            super(
                    ErrorCode.CONFIG_UNTRUSTED,
                    (subject(packages)
                                    + " must be built to learn what it needs, which runs its code, and this workspace is not trusted. "
                                    + words)
                            .strip(),
                    "A person should look at the package, and then run: versionx trust");
            this.packages = packages;
        }

        private static String subject(List<String> packages) {
            return packages.isEmpty() ? "A package" : UntrustedText.line(String.join(" or ", packages), 200);
        }

        List<String> packages() {
            return packages;
        }

        String reason() {
            return subject(packages) + " must be built to learn what it needs, which takes versionx trust";
        }
    }

    /** One try, which starts from the plan's files whatever an earlier one left. */
    interface Attempt {
        Resolution run(boolean builds);
    }

    /** In an update, a refusal or a build that is not allowed is a conflict, since other versions may do without. */
    static Resolution offUnlessNeeded(
            Resolution.Request request, String manager, PythonConflictExplainer conflicts, Attempt attempt) {
        try {
            return offUnlessNeeded(request, manager, attempt);
        } catch (ResolverFailure e) {
            if (request.goal() == Resolution.Goal.SYNC) {
                throw e;
            }
            return Resolution.refused(List.of(conflicts.explain(e)));
        } catch (Needed e) {
            if (request.moves().isEmpty()) {
                throw e;
            }
            return Resolution.refused(List.of(conflicts.explain(e)));
        }
    }

    private static Resolution offUnlessNeeded(Resolution.Request request, String manager, Attempt attempt) {
        try {
            return attempt.run(false);
        } catch (Needed e) {
            if (!request.trusted()) {
                throw e;
            }
            return noted(
                    attempt.run(true),
                    List.of(
                            manager
                                    + " was allowed to run builds while planning, since it needed one and this workspace is trusted."));
        }
    }

    static Resolution noted(Resolution resolution, List<String> notes) {
        return new Resolution(
                resolution.lockfiles(),
                Stream.concat(resolution.notes().stream(), notes.stream()).toList(),
                resolution.conflicts());
    }

    /** The error for a failed run. {@code sign} is what the manager prints when it wanted a build that was refused. */
    static VersionxException failure(
            String command, Command.Result result, ScratchCopy scratch, boolean builds, Pattern sign) {
        String words = ResolverFailure.flat(result.stderr() + " " + result.stdout());
        if (builds || !sign.matcher(words).find()) {
            return ResolverFailure.of(command, result, scratch);
        }
        return new Needed(
                UNBUILT.matcher(words)
                        .results()
                        .map(found ->
                                Pep508Requirement.normalize(Objects.requireNonNullElse(found.group(1), found.group(2))))
                        .distinct()
                        .toList(),
                Resolution.failure(command, result, scratch).getMessage());
    }

    /** A local package's back end, which is trusted again when its settings change. */
    static SensitiveSetting backEnd(FileSnapshot files, String directory) {
        String manifest = FileSnapshot.join(directory, Pyproject.NAME);
        Optional<TextFile> pyproject = files.peek(manifest);
        String content = pyproject
                        .map(file -> PythonSettings.text(TomlNode.parse(file).at("build-system")))
                        .orElse("")
                + Stream.of("setup.py", "hatch_build.py", "pdm_build.py", "build.py")
                        .map(script -> files.peek(FileSnapshot.join(directory, script))
                                .map(TextFile::text)
                                .orElse(""))
                        .collect(Collectors.joining("\0"));
        return new SensitiveSetting(
                pyproject.isPresent() ? manifest : FileSnapshot.join(directory, "setup.py"),
                "the build back end",
                content,
                SensitiveSetting.Use.RESOLVE);
    }
}
