package dev.versionx.text;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Small pieces of English for messages. */
public final class Wording {
    private static final ClassValue<Map<String, String>> IDS = new ClassValue<>() {
        @Override
        protected Map<String, String> computeValue(Class<?> type) {
            return Arrays.stream(type.getFields())
                    .filter(Field::isEnumConstant)
                    .collect(Collectors.toMap(
                            Field::getName,
                            field -> field.isAnnotationPresent(JsonProperty.class)
                                    ? field.getAnnotation(JsonProperty.class).value()
                                    : field.getName().toLowerCase(Locale.ROOT)));
        }
    };

    private Wording() {}

    /** "1 file", "2 files", "2 dependencies". */
    public static String count(long number, String noun) {
        String plural = noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
        return number + " " + (number == 1 ? noun : plural);
    }

    /** An enum's constant as JSON spells it. */
    public static String id(Enum<?> constant) {
        return Objects.requireNonNull(IDS.get(constant.getDeclaringClass()).get(constant.name()));
    }

    /** "Did you mean …?" for the candidate that {@code typed} is a likely slip for. */
    public static Optional<String> didYouMean(String typed, Collection<String> candidates) {
        if (typed.length() > 250) {
            return Optional.empty();
        }
        return candidates.stream()
                .min(Comparator.<String>comparingInt(candidate -> distance(typed, candidate))
                        .thenComparing(Comparator.naturalOrder()))
                .filter(nearest -> distance(typed, nearest) <= Math.max(2, typed.length() / 3))
                .map(nearest -> "Did you mean " + nearest + "?");
    }

    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        Arrays.setAll(row, column -> column);
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < b.length(); j++) {
                boolean same = Character.toLowerCase(a.charAt(i)) == Character.toLowerCase(b.charAt(j));
                int best = Math.min(diagonal + (same ? 0 : 1), Math.min(row[j], row[j + 1]) + 1);
                diagonal = row[j + 1];
                row[j + 1] = best;
            }
        }
        return row[b.length()];
    }
}
