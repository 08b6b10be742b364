package dev.versionx.cli.maintenance;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.LauncherLocation;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Versionx is built from a checkout, so an update is a pull, a build and an install. A failure leaves the old build in use. */
public record SelfUpdate(Context context, LauncherLocation launcher) {
    private static final String SOURCE = "lib/versionx/source";

    /** Notes for a new installation which checkout this program came from, if one is known. */
    public static void rememberSource(Context context, Path prefix) {
        LauncherLocation.find().flatMap(SelfUpdate::source).ifPresent(checkout -> {
            try {
                Files.writeString(prefix.resolve(SOURCE), checkout.toString());
            } catch (IOException e) {
                context.progress()
                        .warn(VersionxException.io("write " + prefix.resolve(SOURCE), e)
                                .getMessage());
            }
        });
    }

    private static Optional<Path> source(LauncherLocation launcher) {
        Path note = launcher.prefix().resolve(SOURCE);
        return Optional.ofNullable(launcher.prefix().getParent())
                .filter(SelfUpdate::isCheckout)
                .or(() -> FileSnapshot.load(note, note.toString()).map(file -> Path.of(file.text())));
    }

    private static boolean isCheckout(Path directory) {
        return Files.isRegularFile(directory.resolve("versionx")) && Files.exists(directory.resolve("pom.xml"));
    }

    /** What the new build calls itself. */
    String run(Optional<Path> given) {
        Path checkout = given.or(() -> source(launcher))
                .filter(SelfUpdate::isCheckout)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        given.map(path -> path + " is no checkout of Versionx")
                                .orElse("The checkout that this program came from is not known, or is gone"),
                        "Clone Versionx, and run: versionx self-update --from DIR"));
        if (!context.offline() && Files.exists(checkout.resolve(".git"))) {
            context.progress().report("Pulling " + checkout);
            succeed(
                    Git.command(context, checkout).with("pull", "--ff-only"),
                    ErrorCode.GIT,
                    "Fix the checkout, or build it as it is, with --offline.");
        }
        context.progress().report("Building " + checkout);
        String hint = "The installed program has not changed. For the whole output, run: "
                + checkout.resolve("versionx") + " version";
        succeed(
                Command.at(context, checkout.resolve("versionx"))
                        .with("self-install", "--prefix")
                        .operands(launcher.prefix().toString()),
                ErrorCode.TOOL_FAILED,
                hint);
        return succeed(
                        Command.at(context, launcher.program()).with("version", "--no-daemon"),
                        ErrorCode.TOOL_FAILED,
                        "Run: versionx doctor")
                .strip();
    }

    private static String succeed(Command command, ErrorCode code, String hint) {
        Command.Result result = command.run();
        if (!result.succeeded()) {
            throw new VersionxException(
                    code, command.program() + " failed: " + UntrustedText.line(result.stderr(), 600), hint);
        }
        return result.stdout();
    }
}
