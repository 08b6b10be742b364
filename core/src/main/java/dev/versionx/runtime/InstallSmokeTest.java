package dev.versionx.runtime;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** Runs a new install's program once, to see that it works here and is the version that was asked for. */
public final class InstallSmokeTest {
    private InstallSmokeTest() {}

    public static void run(
            Context context, RuntimeInstaller installer, Install install, List<String> words, String expected) {
        Path program = installer.binaries(context, install).stream()
                .filter(binary -> binary.endsWith(words.get(0)))
                .findFirst()
                .orElseThrow(() -> failure(install, "has no program " + words.get(0)));
        // Away from any project, whose own pins could make the program fetch another version of itself.
        Command command = Command.at(context, program)
                .verbatim(words.subList(1, words.size()))
                .in(program.getRoot())
                .maskingStdout()
                .timeout(Duration.ofMinutes(2));
        installer.env(context, install).forEach(command::env);
        Command.Result result = command.run();
        String output = result.stdout() + result.stderr();
        if (!result.succeeded()) {
            throw failure(
                    install,
                    "does not run here: " + String.join(" ", words) + " ended with status " + result.status() + "\n"
                            + UntrustedText.block(output));
        } else if (!expected.isEmpty()
                && !Pattern.compile("(?<!\\d)" + Pattern.quote(expected) + "(?!\\d)")
                        .matcher(output)
                        .find()) {
            throw failure(
                    install,
                    "is another version: " + String.join(" ", words) + " printed " + UntrustedText.quote(output));
        }
    }

    private static VersionxException failure(Install install, String what) {
        return new VersionxException(
                ErrorCode.TOOL_FAILED,
                "The download of " + install + " " + what,
                "Check the mirror, if one is set, and that this system has the libraries that the program needs.");
    }
}
