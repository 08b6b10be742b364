package dev.versionx.policy;

import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.plan.SetWaiver;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/** A committed file that lifts one rule of the policy beside it, within a scope and until a time. */
public record Waiver(
        String file, String rule, Scope scope, String reason, String author, Instant expires, Status status) {
    static final String DIRECTORY = ".versionx/waivers";
    private static final Duration NEAR = Duration.ofDays(7);

    public enum Status {
        ACTIVE,
        /** Still active, for less than a week. */
        EXPIRING,
        EXPIRED
    }

    private record Content(
            String rule,
            String reason,
            String author,
            String expires,
            @Nullable Scope scope) {}

    /** The waivers in a directory. One that cannot be read waives nothing, and is told to {@code notes}. */
    static List<Waiver> in(Path base, Function<Path, String> names, Instant now, Consumer<String> notes) {
        List<Waiver> waivers = new ArrayList<>();
        for (Path file : DirectoryEntries.of(base.resolve(DIRECTORY))) {
            if (file.toString().endsWith(".toml")) {
                try {
                    FileSnapshot.load(file, names.apply(file)).ifPresent(text -> waivers.add(parse(text, now)));
                } catch (VersionxException e) {
                    notes.accept("A waiver cannot be read, and waives nothing: " + e.getMessage());
                }
            }
        }
        return waivers;
    }

    private static Waiver parse(TextFile text, Instant now) {
        TomlNode top = TomlNode.parse(text);
        Content content = new TomlTree(top).bind(Content.class);
        if (content.reason().isBlank() || content.author().isBlank()) {
            throw top.at(content.reason().isBlank() ? "reason" : "author")
                    .error("a waiver needs a reason and an author");
        }
        Instant expires;
        try {
            expires = PolicyDates.parse(content.expires(), ZoneOffset.UTC, true);
        } catch (IllegalArgumentException e) {
            throw top.at("expires").error(String.valueOf(e.getMessage()));
        }
        return new Waiver(
                text.name(),
                UntrustedText.line(content.rule(), 100),
                Objects.requireNonNullElse(content.scope(), new Scope(List.of(), List.of())),
                UntrustedText.line(content.reason(), 400),
                UntrustedText.line(content.author(), 100),
                expires,
                !now.isBefore(expires)
                        ? Status.EXPIRED
                        : now.plus(NEAR).isAfter(expires) ? Status.EXPIRING : Status.ACTIVE);
    }

    static String text(SetWaiver step) {
        return "rule = " + quoted(step.rule()) + "\nreason = " + quoted(step.reason()) + "\nauthor = "
                + quoted(step.author()) + "\nexpires = " + step.expires() + "\n\n[scope]\npackages = "
                + list(step.packages()) + "\nmembers = " + list(step.members()) + "\n";
    }

    private static String quoted(String text) {
        return "\"" + Toml.tomlEscape(text) + "\"";
    }

    private static String list(List<String> items) {
        return items.stream().map(Waiver::quoted).collect(Collectors.joining(", ", "[", "]"));
    }
}
