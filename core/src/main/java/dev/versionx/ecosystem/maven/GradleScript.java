package dev.versionx.ecosystem.maven;

import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The repositories that a Groovy or Kotlin build script names in plain words. What it computes is not seen. */
final class GradleScript {
    static final String GOOGLE = "google";
    static final String PORTAL = "gradlePluginPortal";

    /**
     * @param plugins whether it is under {@code pluginManagement}
     * @param groups the only groups that it is asked for, where a content filter names some
     */
    record Declared(DeclaredRepository repository, boolean plugins, List<Pattern> groups) {
        boolean serves(String artifact) {
            String group = artifact.substring(0, artifact.indexOf(':'));
            return groups.isEmpty()
                    || groups.stream()
                            .anyMatch(pattern -> pattern.matcher(group).matches());
        }
    }

    private static final String STRING = "\"(?:\\\\.|[^\"\\\\\\n])*+\"|'(?:\\\\.|[^'\\\\\\n])*+'";
    private static final Pattern COMMENT_OR_STRING = Pattern.compile(STRING + "|//[^\\n]*+|(?s:/\\*.*?\\*/)");
    private static final Pattern TOKEN = Pattern.compile(STRING + "|[\\w.]++|[{}]");
    private static final Pattern CALL = Pattern.compile("\\s*+(?:\\((?:[^()]|\\([^()]*+\\))*+\\)\\s*+)?");
    private static final Pattern ADDRESS = Pattern.compile("[\"']((?:https?://|file:/)[^\"'$\\s]++)[\"'](?!\\s*\\+)");
    private static final Pattern NAME = Pattern.compile("\\bname\\s*=?\\s*[\"']([\\w.-]+)[\"']");
    private static final Pattern INCLUDE =
            Pattern.compile("\\binclude(?:Group|Module|Version)(ByRegex|AndSubgroups)?[\\s(]*+[\"']([^\"']+)[\"']");

    private GradleScript() {}

    static List<Declared> repositories(TextFile script) {
        String text = COMMENT_OR_STRING
                .matcher(script.shortText())
                .replaceAll(found -> found.group().startsWith("/") ? " " : Matcher.quoteReplacement(found.group()));
        List<Declared> declared = new ArrayList<>();
        Deque<String> blocks = new ArrayDeque<>();
        String exclusive = "";
        String word = "";
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            if (token.group().equals("{")) {
                blocks.push(word);
                InputLimits.NESTING.check(blocks.size(), script.name());
                exclusive = word.equals("exclusiveContent") ? block(text, token.start()) : exclusive;
            } else if (token.group().equals("}")) {
                blocks.poll();
            } else {
                word = token.group();
                String path = String.join(".", blocks) + "." + word;
                if (path.contains("repositories") && !path.matches("(?i).*(?:publishing|uploadArchives).*")) {
                    String filter = blocks.contains("exclusiveContent") ? exclusive : "";
                    read(
                                    script,
                                    word.substring(word.lastIndexOf('.') + 1),
                                    text,
                                    token.end(),
                                    filter,
                                    path.contains("pluginManagement"))
                            .ifPresent(declared::add);
                }
            }
        }
        return declared;
    }

    private static Optional<Declared> read(
            TextFile script, String method, String text, int end, String filter, boolean plugins) {
        if (!List.of("maven", "mavenCentral", GOOGLE, PORTAL).contains(method)) {
            return Optional.empty();
        }
        Matcher call = CALL.matcher(text).region(end, text.length());
        String body = call.lookingAt() ? call.group() + block(text, call.end()) : "";
        DeclaredRepository repository = new DeclaredRepository(
                method.equals("mavenCentral") ? DeclaredRepository.CENTRAL : method, "", true, "");
        if (method.equals("maven")) {
            Matcher address = ADDRESS.matcher(body);
            if (!address.find()) {
                return Optional.empty();
            }
            Matcher name = NAME.matcher(body);
            repository = new DeclaredRepository(
                    name.find() ? name.group(1) : UntrustedText.withoutCredentials(address.group(1)),
                    address.group(1),
                    !body.contains("snapshotsOnly"),
                    script.name());
        }
        return Optional.of(new Declared(repository, plugins, groups(body + filter)));
    }

    private static List<Pattern> groups(String body) {
        try {
            return INCLUDE.matcher(body)
                    .results()
                    .map(include -> Pattern.compile(
                            switch (String.valueOf(include.group(1))) {
                                case "ByRegex" -> include.group(2).replace("\\\\", "\\");
                                case "AndSubgroups" -> Pattern.quote(include.group(2)) + "(?:\\..*)?";
                                default -> Pattern.quote(include.group(2));
                            }))
                    .toList();
        } catch (PatternSyntaxException e) {
            return List.of();
        }
    }

    /** The braces that open at {@code start} with what they hold, or nothing where none opens there. */
    private static String block(String text, int start) {
        if (!text.startsWith("{", start)) {
            return "";
        }
        int depth = 0;
        for (Matcher token = TOKEN.matcher(text).region(start, text.length()); token.find(); ) {
            depth += token.group().equals("{") ? 1 : token.group().equals("}") ? -1 : 0;
            if (depth == 0) {
                return text.substring(start, token.end());
            }
        }
        return text.substring(start);
    }
}
