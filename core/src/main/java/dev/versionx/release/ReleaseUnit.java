package dev.versionx.release;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.version.SemVer;
import dev.versionx.workspace.OpenProject;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A package of the workspace that can be released. Its {@code id} is its name, unless another package has that too. */
record ReleaseUnit(String id, ReleasablePackage source, OpenProject project, ReleaseSupport rules) {
    String ecosystem() {
        return project.ecosystem().id();
    }

    boolean isHolder() {
        return source.role() == ReleasablePackage.Role.HOLDER;
    }

    /** What its file says. Empty where tags alone give the version. */
    Optional<SemVer> declared() {
        return Optional.ofNullable(source.version()).flatMap(spot -> rules.parse(spot.text()));
    }

    String spell(SemVer version) {
        return rules.spell(source, version);
    }

    /** The last part of its name, without a scope, a group or a path. */
    String shortName() {
        String name = source.name().contains("/v") ? source.name().replaceFirst("/v\\d+$", "") : source.name();
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf(':')) + 1);
    }

    /** Hashing a whole project would be slow, and ids are unique. */
    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ReleaseUnit unit && id.equals(unit.id);
    }
}
