package dev.versionx.fleet;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.state.StateStore;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The repositories that the scope {@code fleet} covers only because a plan was made in them. */
public final class UndeclaredMembers {
    private UndeclaredMembers() {}

    public static List<String> among(List<Seat> seats) {
        return seats.stream().filter(Seat::undeclared).map(Seat::name).toList();
    }

    /** One note, or none. */
    public static List<String> notes(List<String> names) {
        return names.isEmpty()
                ? List.of()
                : List.of("Known only from having been planned in: "
                        + names.stream()
                                .map(name -> UntrustedText.line(name, 200))
                                .collect(Collectors.joining(", "))
                        + ". Drop one from the fleet with: versionx forget DIR");
    }

    /** The workspace at this directory, if it is one that can be forgotten. It may have been deleted since. */
    public static Path find(StateStore state, MemberList members, Path directory) {
        Path wanted = real(directory);
        String shown = UntrustedText.line(wanted.toString(), 400);
        members.select(Selection.of("fleet")).stream()
                .filter(seat -> !seat.undeclared() && !seat.name().equals(Seat.TOP))
                .filter(seat -> real(seat.directory()).equals(wanted))
                .findFirst()
                .ifPresent(seat -> {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT,
                            shown + " is declared as the member " + UntrustedText.quote(seat.name())
                                    + ", so it cannot be forgotten",
                            "Remove it from " + members.declarerOf(seat) + ".");
                });
        List<Path> known = state.plans().workspaces();
        if (!known.contains(wanted)) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    shown
                            + (state.plans().forgotten().contains(wanted)
                                    ? " is already forgotten"
                                    : " is not known: no plan was made there"),
                    known.stream()
                            .filter(wanted::startsWith)
                            .findFirst()
                            .map(root -> "It is inside a workspace that is known. Did you mean " + root + "?")
                            .orElse("See the known directories with: versionx status --scope fleet"));
        }
        return wanted;
    }

    /** With the links resolved in as much of the path as exists. */
    private static Path real(Path path) {
        Path parent = path.getParent();
        return Files.isDirectory(path) || parent == null
                ? WorkspaceRootFinder.real(path)
                : real(parent).resolve(path.getFileName()).normalize();
    }
}
