package dev.versionx.ecosystem.go;

import dev.versionx.registry.LockedPackage;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;

/** A {@code require} or {@code exclude} line, or the module that a {@code replace} leads to. Go reads a requirement as a minimum. */
record RequireDirective(ModulePath path, ModuleVersion version, GoModStatement statement) implements Requirement {
    /** For a module that has no line of its own. */
    static RequireDirective unwritten(ModulePath path, ModuleVersion version) {
        List<GoModStatement.Word> words =
                List.of(new GoModStatement.Word(path.text(), 0), new GoModStatement.Word(version.toString(), 0));
        return new RequireDirective(
                path, version.of(path), new GoModStatement("require", words, false, 0, 0, List.of(), "indirect"));
    }

    /** The version is the last word of its line. */
    GoModStatement.Word word() {
        return statement.words().get(statement.words().size() - 1);
    }

    boolean isIndirect() {
        return statement.comment().matches("indirect(;\\s.*)?");
    }

    LockedPackage locked() {
        return new LockedPackage(path.text(), text());
    }

    @Override
    public String text() {
        return version.toString();
    }

    @Override
    public boolean allows(Version other) {
        return !version.isAfter(other) && path.allows((ModuleVersion) other);
    }

    @Override
    public boolean namesVersionInUse() {
        return true;
    }

    @Override
    public Optional<Version> floor() {
        return Optional.of(version);
    }

    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        return Optional.of(release.version()).filter(this::allows).map(Version::toString);
    }

    @Override
    public Optional<String> loweredTo(PackageRelease release) {
        return Optional.of((ModuleVersion) release.version())
                .filter(path::allows)
                .map(Version::toString);
    }

    /** What this line, in a published go.mod, asks of every module that uses that one. */
    VersionConstraint minimum() {
        return new VersionConstraint(path.text(), ">=" + version, other -> !version.isAfter(other));
    }
}
