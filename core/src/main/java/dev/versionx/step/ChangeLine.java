package dev.versionx.step;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.plan.Bump;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Step;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One line of what a plan does, taken from a step's typed fields. Its text is bounded and free of control characters. */
public record ChangeLine(
        Type type,
        String file,
        @Nullable String name,
        @Nullable String from,
        @Nullable String to,
        @Nullable Bump bump,
        @Nullable String detail,
        @Nullable String link,
        HeldBack.@Nullable Reason reason,

        @JsonPropertyDescription("The requirement changes, and the version in use does not.") @Nullable
        Boolean rangeOnly,

        @JsonIgnore boolean permanent) {
    public enum Type {
        DEPENDENCY,
        /** A lockfile or a versionx.toml that is created, patched or deleted. */
        FILE,
        LOCKED,
        SETTING,
        WAIVER,
        HUNK,
        VERSION,
        /** A commit or a tag. Its file is the ref. */
        GIT,
        PUSH,
        PUBLISH,
        INSTALL,
        /** A runtime that is installed or removed. */
        RUNTIME,
        PLUGIN,
        HELD_BACK
    }

    public static ChangeLine of(
            Type type, String file, @Nullable String name, @Nullable String from, @Nullable String to) {
        return new ChangeLine(
                type,
                UntrustedText.line(file, 300),
                line(name),
                line(from),
                line(to),
                null,
                null,
                null,
                null,
                null,
                false);
    }

    /** For a step that moves nothing from one value to another. */
    public static ChangeLine of(Type type, String file, @Nullable String name, @Nullable String detail) {
        return of(type, file, name, null, null).withDetail(detail);
    }

    public static ChangeLine of(HeldBack held) {
        return of(Type.HELD_BACK, held.manifest(), held.name(), held.kept(), held.available())
                .withLongDetail(
                        Wording.id(held.reason()) + ": " + UntrustedText.line(held.detail(), 800), held.reason());
    }

    /** A file, what its patch means, and the patch. A long hunk is cut into several entries, so that each fits a page. */
    public static Stream<ChangeLine> patched(
            String path, Step.Action action, Stream<ChangeLine> meaning, String patch) {
        List<String> lines = patch.lines().toList();
        Stream<ChangeLine> hunks = IntStream.iterate(0, at -> at < lines.size(), at -> at + 12)
                .mapToObj(at -> String.join("\n", lines.subList(at, Math.min(lines.size(), at + 12))))
                .map(hunk -> of(Type.HUNK, path, null, null).withLongDetail(hunk, null));
        return Stream.concat(Stream.concat(Stream.of(of(Type.FILE, path, null, Wording.id(action))), meaning), hunks);
    }

    public ChangeLine withDetail(@Nullable String other) {
        return withLongDetail(line(other), reason);
    }

    private ChangeLine withLongDetail(@Nullable String other, HeldBack.@Nullable Reason why) {
        return new ChangeLine(type, file, name, from, to, bump, other, link, why, rangeOnly, permanent);
    }

    public ChangeLine withBump(@Nullable Bump other) {
        return new ChangeLine(type, file, name, from, to, other, detail, link, reason, rangeOnly, permanent);
    }

    public ChangeLine withLink(@Nullable String other) {
        return new ChangeLine(type, file, name, from, to, bump, detail, line(other), reason, rangeOnly, permanent);
    }

    public ChangeLine asRangeOnly() {
        return new ChangeLine(type, file, name, from, to, bump, detail, link, reason, true, permanent);
    }

    ChangeLine asPermanent() {
        return new ChangeLine(type, file, name, from, to, bump, detail, link, reason, rangeOnly, true);
    }

    /** A line of a member's own plan, under that member's name. */
    public ChangeLine in(FleetStep.InMember member) {
        boolean inGit = type == Type.GIT || type == Type.PUSH;
        String place = inGit ? file : UntrustedText.line(member.place(file), 400);
        String label = inGit ? UntrustedText.line(member.member(), 200) + ": " + name : name;
        return new ChangeLine(type, place, label, from, to, bump, detail, link, reason, rangeOnly, permanent);
    }

    public boolean keepsVersion() {
        return Boolean.TRUE.equals(rangeOnly);
    }

    /** {@code !} permanent, {@code =} held back, {@code ~} changed, {@code +} added, {@code -} removed. A ref has none. */
    public String mark() {
        if (permanent) {
            return "!";
        }
        return switch (type) {
            case GIT -> "";
            case HELD_BACK -> "=";
            default -> from == null ? "+" : to == null ? "-" : "~";
        };
    }

    /** The title under which it is listed. */
    public String heading() {
        return switch (type) {
            case HELD_BACK -> "Held back in " + file;
            case DEPENDENCY -> keepsVersion() ? rangeOnlyHeading(file) : file;
            case INSTALL -> "Install";
            case RUNTIME -> "Runtimes";
            case PLUGIN -> "Plugins";
            case VERSION -> "Versions";
            case GIT -> "Git";
            case PUSH -> "Push";
            case PUBLISH -> "Publish";
            default -> file;
        };
    }

    public static String rangeOnlyHeading(String manifest) {
        return "Range only in " + manifest + " (the version in use stays)";
    }

    private static @Nullable String line(@Nullable String text) {
        return text == null ? null : UntrustedText.line(text, 400);
    }
}
