package dev.versionx.host;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Collects the credentials in an environment and in the text of settings. It uses no format's parser, since a file
 * with a syntax error is just what a package manager will quote.
 */
final class KnownCredentials {
    /** Bounds the work that a repository's files can cause. The user's own are collected first. */
    private static final int MOST = 1000;

    private static final Pattern SECRET_WORD = Pattern.compile(
            "(^|_)([A-Z]*(TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|APIKEY)S?|PASS|PAT|AUTH|AUTHORIZATION|CREDENTIALS?|KEY|JWT)\\d*(_|$)");

    /** Names that are about a credential and hold none. */
    private static final Pattern ABOUT_ONE = Pattern.compile(
            "_(FILE|PATH|DIR|URL|URI|SOCK|PROVIDERS?|HELPER|USER|USERNAME|NAME|TYPE|ID|METHOD)$|^GIT_CONFIG_KEY_|(^|_)(PUBLIC|CACHE)_KEY");

    private static final Pattern SWITCH = Pattern.compile("(?i)true|false|yes|no|on|off|none|null|\\d");

    private static final String VALUE = "(?:\"((?:[^\"\\\\\\n]|\\\\.){0,8000}+)\"|'([^'\\n]*+)'|([^\\s\"']++))";

    /** The key of an assignment in INI, TOML, YAML, properties, a dotenv file or a command line. */
    private static final Pattern KEY = Pattern.compile("(?<![\\w./@-])([\\w.-]++)[\"']?[ \\t]*+[=:][ \\t]*+");

    private static final Pattern ASSIGNED = Pattern.compile("(?:(?i:bearer|basic|token) ++)?" + VALUE);
    private static final Pattern TABLE = Pattern.compile("\\s*\\[+\\s*([^\\]]*+)]+.*");
    private static final Pattern NETRC = Pattern.compile("\\b(?:password|account)\\s++" + VALUE);

    private static final Pattern XML = Pattern.compile(
            "<(?:[\\w.-]{0,60}(?i:password|passphrase|token|secret)|value)>\\s*+(?:<!\\[CDATA\\[(.{0,4000}?)]]>|([^<]++))");

    private static final Pattern USER_INFO = Pattern.compile("://([^/\\s\"'<>]{1,4000})@");
    private static final Pattern VARIABLE =
            Pattern.compile("\\$\\{(?:env\\.)?(\\w++)(?::?-([^}]*+))?\\??}|^\\$(\\w++)$");

    /** What nobody would write but as a token: one long word with both letters and digits. */
    private static final Pattern TOKEN = Pattern.compile("(?=.*\\d)(?=.*[A-Za-z])(?!v?\\d+\\.\\d)\\w[\\w+=.~-]{11,}");

    private final Map<String, String> env;
    private final Set<String> values = new LinkedHashSet<>();

    KnownCredentials(Map<String, String> env) {
        this.env = env;
    }

    SecretMasker secrets() {
        return new SecretMasker(values);
    }

    void addVariables(Map<String, String> variables) {
        variables.forEach((name, value) -> {
            if (isSecretName(name)) {
                add(value);
            } else {
                addSettings(value);
            }
        });
    }

    /** Every address with user info, and each value whose key or table says that it is a credential. */
    void addSettings(String text) {
        addAddresses(text);
        addAssignments(text, false, true);
    }

    /** The addresses, and the values of [env], which are secret also where only their looks say so. */
    void addConfig(String text) {
        addAddresses(text);
        addAssignments(text, false, false);
    }

    void addDotenv(String text) {
        addAddresses(text);
        addAssignments(text, true, false);
    }

    void addNetrc(String text) {
        NETRC.matcher(text).results().forEach(found -> add(firstGroup(found)));
    }

    /** Maven's settings, with the values of a server's HTTP headers. */
    void addXml(String text) {
        addAddresses(text);
        XML.matcher(text).results().forEach(found -> {
            String value = firstGroup(found).strip();
            add(value);
            add(value.replace("&lt;", "<")
                    .replace("&gt;", ">")
                    .replace("&quot;", "\"")
                    .replace("&apos;", "'")
                    .replace("&amp;", "&"));
        });
    }

    void addAddresses(String text) {
        USER_INFO.matcher(text).results().forEach(found -> {
            List<String> parts = List.of(found.group(1).split(":(?!-[^{]*})", 2));
            if (parts.size() == 2) {
                add(parts.get(1));
                add(urlDecoded(parts.get(1)));
            }
            // A token may stand alone, or as the user beside a dummy password.
            String user = urlDecoded(expanded(parts.get(0)));
            if (TOKEN.matcher(user).matches() || (parts.size() == 1 && user.length() >= 12)) {
                add(user);
            }
        });
    }

    private void addAssignments(String text, boolean allAreVariables, boolean anywhere) {
        String table = "";
        for (String line : text.lines().toList()) {
            Matcher header = TABLE.matcher(line);
            if (header.matches()) {
                table = header.group(1).strip();
                continue;
            }
            boolean variable = allAreVariables || table.matches("env(\\..*)?") || line.matches("\\s*env[.\\s=].*");
            Matcher key = KEY.matcher(line);
            while ((anywhere || variable) && key.find()) {
                Matcher assigned = ASSIGNED.matcher(line).region(key.end(), line.length());
                if (!assigned.lookingAt()) {
                    continue;
                }
                String value = firstGroup(assigned);
                if (isSecretName(key.group(1)) || table.equals("pypi-token")) {
                    add(value);
                    add(value.replaceAll("\\\\(.)", "$1"));
                    if (assigned.group(3) != null
                            && line.substring(0, key.start()).isBlank()) {
                        // Without quotes, INI and properties files take the rest of the line.
                        add(line.substring(key.end()));
                    }
                } else if (variable && TOKEN.matcher(value).matches()) {
                    add(value);
                }
            }
        }
    }

    /** In any of the spellings NPM_TOKEN, _authToken, npmAuthIdent and repo.password. */
    private static boolean isSecretName(String name) {
        String words = name.replaceAll("(?<=[a-z])(?=[A-Z])|[^A-Za-z0-9]", "_").toUpperCase(Locale.ROOT);
        return SECRET_WORD.matcher(words).find() && !ABOUT_ONE.matcher(words).find();
    }

    private void add(String written) {
        String value = written.strip();
        VARIABLE.matcher(value).results().forEach(reference -> keep(expanded(reference.group())));
        keep(expanded(value));
    }

    private String expanded(String text) {
        return VARIABLE.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(env.getOrDefault(
                        Objects.requireNonNullElse(found.group(1), found.group(3)),
                        Objects.requireNonNullElse(found.group(2), found.group()))));
    }

    /** With its parts: the token after a scheme, the password after a user, and what base64 hides, as in npm's _auth. */
    private void keep(String value) {
        if (value.isBlank()
                || SWITCH.matcher(value).matches()
                || VARIABLE.matcher(value).matches()) {
            return;
        }
        String bare = value.replaceFirst("^(?i:bearer|basic|token) +", "");
        for (String form : List.of(bare, base64Decoded(bare))) {
            if (values.size() < MOST) {
                values.add(form);
                values.add(form.matches("[\\w.@-]+:[^/].*") ? form.substring(form.indexOf(':') + 1) : form);
            }
        }
    }

    /** The text itself, unless it is base64 of something printable. */
    private static String base64Decoded(String text) {
        try {
            String decoded = new String(Base64.getDecoder().decode(text), StandardCharsets.UTF_8);
            return decoded.matches("[^\\p{Cc}\\uFFFD]{4,}") ? decoded : text;
        } catch (IllegalArgumentException e) {
            return text;
        }
    }

    private static String urlDecoded(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return text;
        }
    }

    private static String firstGroup(MatchResult found) {
        return IntStream.rangeClosed(1, found.groupCount())
                .mapToObj(found::group)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }
}
