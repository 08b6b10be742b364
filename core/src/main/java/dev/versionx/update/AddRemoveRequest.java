package dev.versionx.update;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Dependencies to add to one package of the workspace, and to remove from it.
 *
 * @param add names, each of which may have {@code @VERSION}
 * @param dev whether those to add are for development only
 * @param member the package's directory or manifest, from the top of the workspace. Default: the package that the
 *     current directory is in.
 */
public record AddRemoveRequest(
        List<String> add,
        List<String> remove,
        boolean dev,
        @Nullable String member,
        @Nullable String ecosystem) {
    public AddRemoveRequest {
        add = List.copyOf(add);
        remove = List.copyOf(remove);
        if (add.isEmpty() && remove.isEmpty()) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "Name a package to add or to remove");
        }
    }

    public static AddRemoveRequest adding(String... names) {
        return new AddRemoveRequest(List.of(names), List.of(), false, null, null);
    }

    public static AddRemoveRequest removing(String... names) {
        return new AddRemoveRequest(List.of(), List.of(names), false, null, null);
    }
}
