package dev.versionx.release;

import dev.versionx.error.ErrorCode;
import dev.versionx.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Resolves the package names of a fleet-wide request in one member, skipping names that belong to other members. */
public final class MemberNameSelection {
    private final PackageInventory inventory;

    public MemberNameSelection(Workspace workspace) {
        this.inventory = new PackageInventory(workspace);
    }

    /** The packages here that the patterns take. */
    public List<String> matching(List<String> patterns) {
        List<String> own = patterns.stream()
                .filter(pattern -> pattern.matches(".*[*?{\\[].*")
                        || inventory.find(pattern.replaceFirst("^!", "")).isPresent())
                .toList();
        List<String> start = patterns.stream().allMatch(pattern -> pattern.startsWith("!")) ? List.of("*") : List.of();
        return start.isEmpty() && own.stream().allMatch(pattern -> pattern.startsWith("!"))
                ? List.of()
                : inventory
                        .matching(
                                Stream.concat(start.stream(), own.stream()).toList(),
                                ErrorCode.INVALID_ARGUMENT,
                                "Among the names, ")
                        .stream()
                        .map(ReleaseUnit::id)
                        .toList();
    }

    /** The package with this manifest, if it can be released. */
    public Optional<String> at(String manifest) {
        return inventory.at(manifest).filter(inventory.packages()::contains).map(ReleaseUnit::id);
    }
}
