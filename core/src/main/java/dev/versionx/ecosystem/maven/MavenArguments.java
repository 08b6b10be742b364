package dev.versionx.ecosystem.maven;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The options that Maven takes before its command line, from {@code .mvn/maven.config} or the environment.
 *
 * @param profiles whether each named profile is turned on or off
 */
record MavenArguments(
        Optional<String> settings,
        Optional<String> globalSettings,
        Map<String, Boolean> profiles,
        Map<String, String> properties) {
    private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*+\"|'[^']*+'|\\S)++");
    private static final Pattern OPTION = Pattern.compile(
            "(--settings|--global-settings|--activate-profiles|--define|-gs|-s|-P|-D)=?(.*)", Pattern.DOTALL);

    static MavenArguments parse(String text) {
        Iterator<String> words = WORD.matcher(text.replaceAll("(?m)^[ \\t]*+#.*", ""))
                .results()
                .map(word -> word.group().replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2"))
                .iterator();
        String settings = null;
        String globalSettings = null;
        Map<String, Boolean> profiles = new HashMap<>();
        Map<String, String> properties = new HashMap<>();
        while (words.hasNext()) {
            Matcher option = OPTION.matcher(words.next());
            if (!option.matches()) {
                continue;
            }
            String value = option.group(2).isEmpty() && words.hasNext() ? words.next() : option.group(2);
            switch (option.group(1)) {
                case "-s", "--settings" -> settings = value;
                case "-gs", "--global-settings" -> globalSettings = value;
                case "-D", "--define" -> {
                    String[] pair = value.split("=", 2);
                    properties.put(pair[0], pair.length == 2 ? pair[1] : "true");
                }
                default -> {
                    for (String id : value.split(",", -1)) {
                        profiles.put(id.replaceFirst("^[!+?-]+", ""), !id.startsWith("!") && !id.startsWith("-"));
                    }
                }
            }
        }
        return new MavenArguments(
                Optional.ofNullable(settings), Optional.ofNullable(globalSettings), profiles, properties);
    }
}
