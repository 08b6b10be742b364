package dev.versionx.runtime.everywhere;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises the container images of runtimes, and the Dockerfiles that are based on them. */
final class RuntimeImages {
    private static final Map<String, String> NAMES = Map.of(
            "go", "golang|cimg/go",
            "java",
                    "eclipse-temurin|openjdk|amazoncorretto|ibm-semeru-runtimes|sapmachine|azul/zulu-openjdk(?:-\\w+)?|cimg/openjdk",
            "bun", "oven/bun",
            "deno", "denoland/deno",
            "uv", "astral-sh/uv|astral/uv",
            "terraform", "hashicorp/terraform");

    private static final Pattern REFERENCE = Pattern.compile(
            "(?im)^[ \\t]*(?:FROM(?:\\s|\\\\\\n)++(?:--\\S+(?:\\s|\\\\\\n)++)*+|COPY\\s(?:.*\\s)?--from=)([^\\s\\\\]+)");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(\\w+)(?::-([^}]*))?}?");

    private RuntimeImages() {}

    /** A file that fails this is not parsed, so that its faults stop no other tool's move. */
    static boolean mayName(String text, String tool) {
        return Pattern.compile("(?i)" + Pattern.quote(tool) + "|" + NAMES.getOrDefault(tool, Pattern.quote(tool)))
                .matcher(text)
                .find();
    }

    /** The version in a reference that stands at {@code start}, if the image is the tool's. */
    static Optional<RuntimeMention> in(String reference, int start, String tool) {
        return tag(reference, tool)
                .flatMap(tag -> version(reference.substring(tag), start + tag))
                .map(mention -> mention.blocked(digest(reference)));
    }

    private static Optional<Integer> tag(String reference, String tool) {
        String names = NAMES.getOrDefault(tool, "(?:cimg/)?" + Pattern.quote(tool));
        Matcher name = Pattern.compile("(?:[\\w-]+[.:][\\w.:-]+/)?(?:(?:docker/)?library/)?(?:" + names + "):")
                .matcher(reference);
        return name.lookingAt() ? Optional.of(name.end()) : Optional.empty();
    }

    /** Deno's tags have the variant first, and Temurin's have a build after an underscore. */
    private static Optional<RuntimeMention> version(String tag, int start) {
        Matcher version = Pattern.compile(
                        "(?:(?:alpine|debian|ubuntu|distroless|bin)-)?(\\d+(?:\\.\\d++)*+(?:[_u]\\d+(?:-b\\d+)?)?)(?=$|[-@$])")
                .matcher(tag);
        return Optional.of(
                version.lookingAt()
                        ? new RuntimeMention(start + version.start(1), version.group(1), RuntimeMention.Form.TAG)
                        : new RuntimeMention(start, tag.split("@", -1)[0], RuntimeMention.Form.TAG, "it is no number"));
    }

    private static @Nullable String digest(String reference) {
        return reference.contains("@") ? "a digest pins the image, and only its registry knows the new one" : null;
    }

    /** A tag, or a whole image, that comes from an ARG is moved in that ARG's default. */
    static Stream<RuntimeMention> inDockerfile(String text, String tool) {
        return REFERENCE.matcher(text).results().flatMap(found -> {
            String reference = found.group(1);
            Optional<Integer> tag = tag(reference, tool);
            Matcher variable = VARIABLE.matcher(reference).region(tag.orElse(0), reference.length());
            if (!variable.lookingAt()) {
                return in(reference, found.start(1), tool).stream();
            }
            Map<Integer, String> values = new TreeMap<>();
            Pattern.compile("(?m)^[ \\t]*(?i:ARG)[ \\t](?:.*[ \\t])?" + variable.group(1) + "=[\"']?([^\\s\"']+)")
                    .matcher(text)
                    .results()
                    .forEach(argument -> values.put(argument.start(1), argument.group(1)));
            if (variable.group(2) != null) {
                values.put(found.start(1) + variable.start(2), variable.group(2));
            }
            return values.isEmpty()
                    ? in(reference, found.start(1), tool).stream()
                    : values.entrySet().stream()
                            .flatMap(value -> (tag.isPresent()
                                            ? version(value.getValue(), value.getKey())
                                            : in(value.getValue(), value.getKey(), tool))
                                    .stream())
                            .map(mention -> mention.blocked(digest(reference)));
        });
    }
}
