package dev.versionx.release;

import dev.versionx.files.FileSnapshot;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Renders a release's changelog entry, and finds where to insert it among the existing entries. */
final class Changelog {
    private static final List<String> NAMES =
            List.of("CHANGELOG.md", "Changelog.md", "changelog.md", "CHANGES.md", "HISTORY.md");
    private static final List<String> SECTIONS = List.of(
            "Major Changes",
            "Breaking Changes",
            "Minor Changes",
            "Features",
            "Patch Changes",
            "Bug Fixes",
            "Performance",
            "Reverts",
            "Dependencies",
            "Other Changes");

    /** A fenced block, so that nothing in it counts, or a heading in either of Markdown's forms. */
    private static final Pattern BLOCK =
            Pattern.compile("(?m)^(?:(```|~~~)(?s:.*?)^\\1|(#{1,3}) +(.*)$|([^\\s#].*)\\n(?:={3,}|-{3,}) *$)");

    private static final Pattern BULLET = Pattern.compile("(?m)^- ");
    private static final Pattern VERSION = Pattern.compile("(?<![\\w.])v?(\\d+\\.\\d+[0-9A-Za-z.+-]*)");
    private static final Pattern MARKUP =
            Pattern.compile("(`[^`]+`(?!`))|[\\\\`<>\\[\\]*~]|&(?=#?\\w+;)|(?<!\\w)_|_(?!\\w)|^[#+-]");

    private static final Pattern BETWEEN_JOINERS = Pattern.compile("[^\\x{200C}\\x{200D}]+");

    private Changelog() {}

    /** One bullet, in Markdown. */
    record Item(String section, String text) {
        /** A changeset is Markdown by design. */
        static Item of(BumpLevel level, String summary) {
            return new Item(
                    level == BumpLevel.MAJOR
                            ? "Major Changes"
                            : level == BumpLevel.MINOR ? "Minor Changes" : "Patch Changes",
                    prose(summary));
        }

        static List<Item> of(ConventionalCommit commit) {
            String scope =
                    commit.scope() == null || commit.scope().isBlank() ? "" : "**" + literal(commit.scope()) + ":** ";
            String id = " (" + commit.revision().shortId() + ")";
            Optional<String> section = Optional.of(
                    switch (commit.type()) {
                        case "feat", "feature" -> "Features";
                        case "fix" -> "Bug Fixes";
                        case "perf" -> "Performance";
                        case "revert" -> "Reverts";
                        case "deps" -> "Dependencies";
                        default -> "Other Changes";
                    });
            return Stream.concat(
                            Stream.ofNullable(commit.breaking())
                                    .map(note -> new Item("Breaking Changes", scope + literal(note) + id)),
                            section
                                    .filter(unused -> !commit.text().equals(commit.breaking()))
                                    .map(name -> new Item(name, scope + literal(commit.text()) + id))
                                    .stream())
                    .toList();
        }
    }

    private record Heading(int offset, int depth, String text) {}

    static String pathOf(ReleaseUnit unit, FileSnapshot files) {
        List<String> paths = NAMES.stream()
                .map(name -> FileSnapshot.join(unit.source().directory(), name))
                .toList();
        return paths.stream().filter(files::exists).findFirst().orElse(paths.get(0));
    }

    /** Packages in one directory share a changelog, so there a heading starts with the package. */
    static String title(ReleaseUnit unit, PackageInventory inventory) {
        return inventory.in(unit.source().directory()).size() > 1 ? unit.id() + " " : "";
    }

    /** The version of the package's newest entry. */
    static Optional<SemVer> latest(String changelog, ReleaseUnit unit, PackageInventory inventory) {
        String title = title(unit, inventory);
        return headings(changelog)
                .flatMap(heading -> versionIn(heading, title).stream())
                .findFirst()
                .flatMap(unit.rules()::parse);
    }

    /** What changesets said in the prereleases since the last stable entry. Their files are gone by now. */
    static List<Item> ofPrereleases(String changelog, ReleaseUnit unit, PackageInventory inventory) {
        String title = title(unit, inventory);
        List<Heading> headings = headings(changelog).toList();
        List<Item> items = new ArrayList<>();
        boolean inside = false;
        for (int i = 0; i < headings.size(); i++) {
            Heading heading = headings.get(i);
            Optional<SemVer> version = versionIn(heading, title).flatMap(unit.rules()::parse);
            if (version.isPresent() && !version.get().isPrerelease()) {
                break;
            } else if (version.isPresent() || heading.depth() < 3) {
                inside = version.isPresent();
            } else if (inside && heading.text().matches("(Major|Minor|Patch) Changes")) {
                int end = i + 1 < headings.size() ? headings.get(i + 1).offset() : changelog.length();
                BULLET.splitAsStream(changelog.substring(heading.offset(), end))
                        .skip(1)
                        .map(bullet -> bullet.strip().replace("\n  ", "\n"))
                        .filter(text -> !text.matches("(?s)Updated dependencies( \\[.*)?\n- .*"))
                        .forEach(text -> items.add(new Item(heading.text(), prose(text))));
            }
        }
        return items;
    }

    private static Optional<String> versionIn(Heading heading, String title) {
        return heading.text().startsWith(title) && !isUnreleased(heading)
                ? VERSION.matcher(heading.text().substring(title.length()))
                        .results()
                        .findFirst()
                        .map(match -> match.group(1))
                : Optional.empty();
    }

    /** The entry below its heading. */
    static String body(List<String> notes, List<Item> items) {
        List<String> parts = new ArrayList<>();
        // A heading in the prose must not pass for a release's own.
        notes.forEach(text -> parts.add(prose(text).strip().replaceAll("(?m)^#{1,3} ", "#### ")));
        for (String section : SECTIONS) {
            String bullets = items.stream()
                    .filter(item ->
                            item.section().equals(section) && !item.text().isBlank())
                    .map(item -> "- " + item.text().replaceAll("\n(?=.)", "\n  "))
                    .collect(Collectors.joining("\n"));
            if (!bullets.isEmpty()) {
                parts.add("### " + section + "\n\n" + bullets);
            }
        }
        return String.join("\n\n", parts);
    }

    /** Above the newest release, and so below a title, its introduction and an Unreleased section. No byte is removed. */
    static String withEntry(String changelog, String name, String entry) {
        if (changelog.isBlank()) {
            return "# " + name + "\n\n" + entry + "\n" + changelog;
        }
        List<Heading> headings = headings(changelog).toList();
        int at = headings.stream()
                .filter(heading -> !isUnreleased(heading)
                        && VERSION.matcher(heading.text()).find())
                .findFirst()
                .or(() -> headings.stream()
                        .filter(heading -> heading.depth() == 2 && !isUnreleased(heading))
                        .findFirst())
                .map(Heading::offset)
                .orElse(headings.isEmpty() ? 0 : changelog.length());
        String above = changelog.substring(0, at);
        String gap = above.isEmpty() || above.endsWith("\n\n") ? "" : above.endsWith("\n") ? "\n" : "\n\n";
        return above + gap + entry + (at == changelog.length() ? "\n" : "\n\n") + changelog.substring(at);
    }

    /** Text from a commit as one line that renders as it reads. Only a code span keeps its meaning. */
    static String literal(String text) {
        return MARKUP.matcher(
                        UntrustedText.cut(prose(text).replaceAll("\\s+", " ").strip(), 600))
                .replaceAll(match ->
                        Matcher.quoteReplacement(match.group(1) != null ? match.group() : "\\" + match.group()));
    }

    /** Without control characters, but with the joiners that emoji and some scripts are spelled with. */
    static String prose(String text) {
        return BETWEEN_JOINERS
                .matcher(text)
                .replaceAll(run -> Matcher.quoteReplacement(UntrustedText.clean(run.group())));
    }

    private static boolean isUnreleased(Heading heading) {
        return heading.text().toLowerCase(Locale.ROOT).contains("unreleased");
    }

    private static Stream<Heading> headings(String changelog) {
        return BLOCK.matcher(changelog)
                .results()
                .filter(block -> block.group(1) == null)
                .map(block -> block.group(2) != null
                        ? new Heading(block.start(), block.group(2).length(), block.group(3))
                        : new Heading(block.start(), 1, block.group(4)));
    }
}
