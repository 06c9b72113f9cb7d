C     Fixed form: a DO that ends on a WRITE, Hollerith text, and a
C     format that runs over several lines.
      INTERVAL X(2)
      DATA X /(<1,2>), (<3,4>)/
      DO 10 I = 1, 2
   10 IF (I .GT. 0) WRITE (6, 20) I, X(I)
   20 FORMAT (5H IT'S, I2, ' A STRING THAT GOES ON TO THE LAST COLUMN AN
     &D BEYOND', V F 4 . 1)
      END
