package dev.versionx.registry;

import java.util.Locale;

/** Gives the addresses of one source repository one spelling, for {@link ReleaseListing#repository}. */
public final class SourceRepository {
    private SourceRepository() {}

    /** Without the scheme, the user, {@code .git}, and any branch or directory within the repository. */
    public static String of(String address) {
        return address.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^[\\w+:]+://(?:[^/@]*@)?(?:www\\.)?", "")
                .replaceFirst("#.*", "")
                .replaceFirst("^((?:github\\.com|bitbucket\\.org|codeberg\\.org)/[^/]+/[^/]+).*", "$1")
                .replaceFirst("/(?:-|tree|blob)/.*", "")
                .replaceFirst("(?:\\.git)?/?$", "");
    }
}
