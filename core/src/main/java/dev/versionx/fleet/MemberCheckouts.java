package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.git.GitRepository;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Clones and fetches members. It updates a checkout only if Versionx manages that clone, and only by fast-forward. */
public final class MemberCheckouts {
    private MemberCheckouts() {}

    /** Says in a few words what happened. */
    public static String sync(Context context, Path top, Seat seat) {
        if (seat.topology() == Config.Topology.SUBTREE || seat.topology() == Config.Topology.SINGLE) {
            return "left alone";
        } else if (!seat.isPresent()) {
            MemberRemotes.requireOnline(context);
            if (seat.topology() == Config.Topology.SUBMODULE) {
                GitRepository.output(new GitRepository(context, top)
                        .command("--literal-pathspecs", "submodule", "update", "--init", "--")
                        .operands(seat.name()));
            } else {
                clone(context, seat);
            }
            return "cloned";
        }
        GitRepository repo = new GitRepository(context, seat.root());
        if (context.offline() || !Git.isTop(seat.root()) || repo.remotes().isEmpty()) {
            return "left alone";
        }
        repo.output("fetch", "--quiet", "--recurse-submodules=no");
        return !seat.kept()
                        || repo.ask("merge", "--quiet", "--ff-only", "@{upstream}")
                                .isPresent()
                ? "fetched"
                : "fetched, and left behind its remote: it has changes of its own";
    }

    /** Under another name until it is whole. */
    private static void clone(Context context, Seat seat) {
        String address = seat.address();
        if (address == null) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "there is no directory "
                            + UntrustedText.quote(seat.directory().toString()),
                    "Fix its path, or give it a git address to clone.");
        }
        try {
            Path staging = Files.createTempDirectory(
                    Files.createDirectories(
                            Objects.requireNonNull(seat.directory().getParent())),
                    ".versionx-clone");
            try {
                Command git = new GitRepository(context, staging).command("clone", "--quiet", "--origin=origin");
                GitRepository.output(
                        (seat.ref() == null ? git : git.option("--branch=", seat.ref()))
                                .with("--")
                                .operands(address)
                                .with("clone"),
                        "it cannot be cloned");
                Files.move(staging.resolve("clone"), seat.directory(), StandardCopyOption.ATOMIC_MOVE);
            } finally {
                PrivateFiles.deleteTree(staging);
            }
        } catch (IOException e) {
            throw VersionxException.io("clone into " + seat.directory(), e);
        }
    }
}
