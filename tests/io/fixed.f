C     Fixed form: a DO that ends on a WRITE, Hollerith text, a format
C     that runs over several lines, and names first met in a list.
      IMPLICIT INTERVAL (Y)
      INTERVAL X(2), TWICE
      CHARACTER*9 LINE
      DATA X /(<1,2>), (<3,4>)/, LINE /'2 [5,6]'/
      READ (LINE, *) N, Y
      PRINT *, TWICE(Y)
      DO 10 I = 1, N
   10 IF (I .GT. 0) WRITE (6, 20) I, X(I)
   20 FORMAT (5H IT'S, I2, ' A STRING THAT GOES ON TO THE LAST COLUMN AN
     &D BEYOND', V F 4 . 1)
      END

      INTERVAL FUNCTION TWICE(X)
      INTERVAL X
      TWICE = 2 * X
      END
