package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.PrerequisitesChangedException;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One member of a fleet, and where its checkout is on this machine.
 *
 * @param address where it is cloned from, or for a subtree its upstream. It may hold credentials.
 * @param ref the branch that the configuration names
 * @param kept whether the checkout is a clone that Versionx keeps
 * @param undeclared whether it is known only because a plan was made in it
 */
public record Seat(
        String name,
        Path directory,
        Config.Topology topology,
        @Nullable String address,
        @Nullable String ref,
        boolean kept,
        boolean undeclared) {
    /** The name of the workspace's own top. */
    public static final String TOP = ".";

    /** A member that a workspace or a fleet declares. */
    public Seat(
            String name,
            Path directory,
            Config.Topology topology,
            @Nullable String address,
            @Nullable String ref,
            boolean kept) {
        this(name, directory, topology, address, ref, kept, false);
    }

    static Seat plannedIn(String name, Path directory) {
        return new Seat(name, directory, Config.Topology.SINGLE, null, null, false, true);
    }

    Seat renamed(String other) {
        return new Seat(other, directory, topology, address, ref, kept, undeclared);
    }

    static Seat plain(String name, Path directory) {
        return new Seat(name, directory, Config.Topology.SINGLE, null, null, false);
    }

    public boolean isPresent() {
        return (kept || topology == Config.Topology.SUBMODULE) ? Git.isTop(directory) : Files.isDirectory(directory);
    }

    /** The top of its workspace. One that is not checked out is an error. */
    public Path root() {
        if (!isPresent()) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND, "it is not checked out on this machine", "Run: versionx fleet sync");
        }
        return WorkspaceRootFinder.real(directory);
    }

    /** Does work for this member, so that a failure names it. */
    public <T> T naming(Supplier<T> work) {
        try {
            return work.get();
        } catch (VersionxException e) {
            throw named(name, e);
        }
    }

    public void doing(Runnable work) {
        naming(() -> {
            work.run();
            return name;
        });
    }

    public static VersionxException named(String member, VersionxException failure) {
        String message = "Member " + UntrustedText.line(member, 200) + ": " + failure.getMessage();
        if (failure instanceof PrerequisitesChangedException moved) {
            return new PrerequisitesChangedException(
                    moved.changed().stream().map(path -> member + "/" + path).toList(),
                    message,
                    String.valueOf(moved.hint()));
        }
        return failure.code() == ErrorCode.CANCELLED
                ? failure
                : new VersionxException(failure.code(), message, failure.hint(), failure);
    }

    /** Leaves out the address. */
    @Override
    public String toString() {
        return name;
    }
}
