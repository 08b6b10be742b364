package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Constraint;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Requirement;
import dev.versionx.ecosystem.Version;
import java.util.List;
import java.util.Optional;

/** A {@code require} or {@code exclude} line, or the module that a {@code replace} leads to. Go reads a requirement as a minimum. */
record Require(ModulePath path, ModuleVersion version, Statement statement) implements Requirement {
    /** For a module that has no line of its own. */
    static Require unwritten(ModulePath path, ModuleVersion version) {
        List<Statement.Word> words =
                List.of(new Statement.Word(path.text(), 0), new Statement.Word(version.toString(), 0));
        return new Require(path, version.of(path), new Statement("require", words, false, 0, 0, List.of(), "indirect"));
    }

    /** The version is the last word of its line. */
    Statement.Word word() {
        return statement.words().get(statement.words().size() - 1);
    }

    boolean isIndirect() {
        return statement.comment().matches("indirect(;\\s.*)?");
    }

    Locked locked() {
        return new Locked(path.text(), text());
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
    public Optional<String> raisedTo(Release release) {
        return Optional.of(release.version()).filter(this::allows).map(Version::toString);
    }

    @Override
    public Optional<String> loweredTo(Release release) {
        return Optional.of((ModuleVersion) release.version())
                .filter(path::allows)
                .map(Version::toString);
    }

    /** What this line, in a published go.mod, asks of every module that uses that one. */
    Constraint minimum() {
        return new Constraint(path.text(), ">=" + version, other -> !version.isAfter(other));
    }
}
