package dev.versionx.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransferDeadlineTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            look-up  | 0       | 0    | 16 s: no answer for 15s
            look-up  | 1       | 1    | 31 s: it sends too slowly: 31 bytes in 30s
            look-up  | 500     | 500  | 601 s: the answer is not complete after 10m
            download | 1       | 1    | 31 s: it sends too slowly: 31 bytes in 30s
            download | 9000000 | 1    | 62 s: it sends too slowly: 31 bytes in 30s
            download | 4000    | 4000 | still going after a day
            """)
    void aTransferEndsWhenItIsSilentOrTooSlow(String kind, long firstSecond, long eachLaterSecond, String ending) {
        AtomicLong nanos = new AtomicLong();
        TransferDeadline deadline = kind.equals("download")
                ? TransferDeadline.forDownload(TIMEOUT, nanos::get)
                : TransferDeadline.forLookup(TIMEOUT, nanos::get);
        String found = "still going after a day";
        int second = 1;
        try {
            for (; second <= Duration.ofDays(1).toSeconds(); second++) {
                nanos.set(Duration.ofSeconds(second).toNanos());
                if (firstSecond > 0) {
                    deadline.received(second == 1 ? firstSecond : eachLaterSecond);
                }
                deadline.check();
            }
        } catch (HttpTimeoutException e) {
            found = second + " s: " + e.getMessage();
        }
        assertThat(found).isEqualTo(ending);
    }
}
