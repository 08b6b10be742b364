package dev.versionx.host;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/**
 * A repository can commit a directory that git takes for a bare repository. Any git that starts there, ours or a package
 * manager's, obeys its {@code config}, which can name programs to run. So nothing starts there.
 */
final class BareRepositoryGuard {
    private BareRepositoryGuard() {}

    /** Looks upwards as git does, as far as the top of a work tree. */
    static void refuse(Path directory) {
        for (Path at = directory;
                at != null && !Files.isRegularFile(at.resolve(".git")) && !Files.exists(at.resolve(".git/HEAD"));
                at = at.getParent()) {
            if (Files.exists(at.resolve("HEAD"), LinkOption.NOFOLLOW_LINKS)
                    && (Files.exists(at.resolve("objects")) || Files.exists(at.resolve("commondir")))) {
                throw new VersionxException(
                        ErrorCode.GIT,
                        "git would take " + UntrustedText.quote(at.toString())
                                + " for a bare repository and obey its config, so no program is started there",
                        "Work in a checkout, or take the file HEAD out of that directory.");
            }
        }
    }
}
