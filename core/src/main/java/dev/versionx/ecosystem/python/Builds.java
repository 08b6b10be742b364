package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.text.TextFile;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Python learns what some packages need only by running their build. Every resolution is tried with builds off, and
 * only a trusted workspace gets a second try with them on.
 */
final class Builds {
    private Builds() {}

    /** A manager stopped because builds were off. The message is in its words. */
    static final class Needed extends VersionxException {
        private static final long serialVersionUID = 1;

        Needed(VersionxException failure) {
            super(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "A package must be built to learn what it needs, which runs its code, and this workspace is not trusted. "
                            + failure.getMessage(),
                    "A person should look at the package, and then run: versionx trust");
        }
    }

    /** One try, which starts from the plan's files whatever an earlier one left. */
    interface Attempt {
        Resolution run(boolean builds);
    }

    static Resolution offUnlessNeeded(Resolution.Request request, String manager, Attempt attempt) {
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
                Stream.concat(resolution.notes().stream(), notes.stream()).toList());
    }

    /** The error for a failed run. {@code sign} is what the manager prints when it wanted a build that was refused. */
    static VersionxException failure(
            String command, Command.Result result, Scratch scratch, boolean builds, Pattern sign) {
        VersionxException failure = Resolution.failure(command, result, scratch);
        String words = (result.stderr() + " " + result.stdout()).replaceAll("[\\s│]+", " ");
        return !builds && sign.matcher(words).find() ? new Needed(failure) : failure;
    }

    /** A local package's back end, which is trusted again when its settings change. */
    static Sensitive backEnd(Snapshot files, String directory) {
        String manifest = Snapshot.join(directory, Pyproject.NAME);
        Optional<TextFile> pyproject = files.peek(manifest);
        String content = pyproject
                        .map(file -> Settings.text(TomlNode.parse(file).at("build-system")))
                        .orElse("")
                + Stream.of("setup.py", "hatch_build.py", "pdm_build.py", "build.py")
                        .map(script -> files.peek(Snapshot.join(directory, script))
                                .map(TextFile::text)
                                .orElse(""))
                        .collect(Collectors.joining("\0"));
        return new Sensitive(
                pyproject.isPresent() ? manifest : Snapshot.join(directory, "setup.py"),
                "the build back end",
                content,
                Sensitive.Use.RESOLVE);
    }
}
