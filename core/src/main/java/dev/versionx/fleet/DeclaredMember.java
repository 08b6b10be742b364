package dev.versionx.fleet;

import dev.versionx.config.Config;
import dev.versionx.git.TagRef;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A repository as it is declared in {@code [members]} or {@code [fleets]}.
 *
 * @param address a relative one has been resolved
 */
record DeclaredMember(
        String name,
        @Nullable String address,
        @Nullable String ref,
        @Nullable Path path) {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.@+-]*(/\\w[\\w.@+-]*)*");

    /** {@code base} is where relative paths start. */
    static List<DeclaredMember> in(TomlNode table, Path base) {
        return table.entries().stream().map(entry -> of(entry, base)).toList();
    }

    private static DeclaredMember of(TomlNode entry, Path base) {
        Config.Repository given = new TomlTree(entry).bind(Config.Repository.class);
        if (!NAME.matcher(entry.key()).matches()) {
            throw entry.error(UntrustedText.quote(entry.key()) + " cannot be a name: use letters, digits, - _ . and /");
        } else if (given.git() == null && given.path() == null) {
            throw entry.error(entry.dottedPath() + " needs git or path");
        } else if (given.git() != null && !given.git().matches("[^-\\s\\p{Cc}]\\P{Cc}*")) {
            throw entry.at("git").error(UntrustedText.quote(given.git()) + " is not the address of a repository");
        } else if (given.ref() != null && !TagRef.isLegal(given.ref())) {
            throw entry.at("ref").error(UntrustedText.quote(given.ref()) + " cannot be a name in git");
        } else if (given.path() != null && !given.path().matches("\\P{Cc}+")) {
            throw entry.at("path").error(UntrustedText.quote(given.path()) + " is not a path");
        }
        return new DeclaredMember(
                entry.key(),
                given.git() == null ? null : resolved(given.git(), base),
                given.ref(),
                given.path() == null ? null : base.resolve(given.path()).normalize());
    }

    /** As for git, an address is a path unless a colon comes before any slash. */
    static String resolved(String address, Path base) {
        return address.matches("[^/]*:.*")
                ? address
                : base.resolve(address).normalize().toString();
    }

    /** A directory's name that differs for each address and ref, and stays when credentials change. */
    String key() {
        return name.replace('/', '-') + "-"
                + Digest.of(UntrustedText.withoutCredentials(address + " " + ref))
                        .hex()
                        .substring(0, 12);
    }

    @Override
    public String toString() {
        return name;
    }
}
