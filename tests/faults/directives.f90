interval :: x
!$interval sharpn
!$omp atomic
x = x + 1
!$omp parallel reduction(iand: x)
!$omp end parallel
end
