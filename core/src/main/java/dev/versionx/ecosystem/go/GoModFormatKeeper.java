package dev.versionx.ecosystem.go;

import dev.versionx.text.Splice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** When go changes one line of a go.mod it formats them all, and may add a {@code toolchain} line of its own version. */
final class GoModFormatKeeper {
    private final GoModFile before;
    private final List<Splice> splices = new ArrayList<>();

    private GoModFormatKeeper(GoModFile before) {
        this.before = before;
    }

    /** Go's text where the file was in go's format anyway. Otherwise the old text, with the new requirements. */
    static String keep(GoModFile before, GoModFile after, BooleanSupplier wasFormatted) {
        if (before.language().isPresent() == after.language().isPresent()
                && before.values("toolchain").equals(after.values("toolchain"))
                && wasFormatted.getAsBoolean()) {
            return after.file().text();
        }
        return new GoModFormatKeeper(before).carry(after);
    }

    private String carry(GoModFile after) {
        Map<ModulePath, RequireDirective> wanted = after.required();
        Map<ModulePath, RequireDirective> counting = before.required();
        List<RequireDirective> kept = new ArrayList<>();
        for (RequireDirective old : before.requires()) {
            RequireDirective fresh = old.equals(counting.get(old.path())) ? wanted.remove(old.path()) : null;
            if (fresh == null) {
                splices.add(new Splice(old.statement().start(), old.statement().end(), ""));
            } else {
                kept.add(old);
                splices.add(old.word().replacedBy(fresh.text()));
                if (old.isIndirect() != fresh.isIndirect()) {
                    String comment = fresh.statement().comment();
                    splices.add(new Splice(
                            old.word().end(), lineEnd(old.statement()), comment.isEmpty() ? "" : " // " + comment));
                }
            }
        }
        before.statements().stream()
                .filter(line -> line.verb().equals("go"))
                .forEach(line -> after.language()
                        .ifPresent(language -> splices.add(line.words().get(0).replacedBy(language.text()))));
        wanted.values().forEach(fresh -> add(fresh, kept));
        after.language()
                .filter(language ->
                        before.language().isEmpty() && !language.text().equals(GoLanguageVersion.IMPLIED))
                .ifPresent(language -> append("go " + language.text()));
        return Splice.applyAll(before.file().text(), splices);
    }

    /** After the last line of its kind that sorts before it, or failing that any line, and in that line's style. */
    private void add(RequireDirective fresh, List<RequireDirective> kept) {
        String text = before.file().text();
        String line = fresh.path() + " " + fresh.text() + (fresh.isIndirect() ? " // indirect" : "");
        Optional<GoModStatement> neighbour = kept.stream()
                .max(Comparator.<RequireDirective, Boolean>comparing(old -> old.isIndirect() == fresh.isIndirect())
                        .thenComparing(
                                old -> old.path().text().compareTo(fresh.path().text()) < 0)
                        .thenComparing(old -> old.statement().start()))
                .map(RequireDirective::statement);
        if (neighbour.isPresent()) {
            GoModStatement beside = neighbour.get();
            splices.add(new Splice(
                    lineEnd(beside),
                    lineEnd(beside),
                    "\n" + text.substring(beside.start(), beside.words().get(0).start()) + line));
        } else {
            append("require " + line);
        }
    }

    private void append(String line) {
        String text = before.file().text();
        splices.add(new Splice(text.length(), text.length(), text.endsWith("\n") ? line + "\n" : "\n" + line));
    }

    private int lineEnd(GoModStatement line) {
        return line.end() - (before.file().text().charAt(line.end() - 1) == '\n' ? 1 : 0);
    }
}
